/* Stands in for libvulkan.so.1, and passes each call to the one at $REAL_VULKAN. It prints the kind of each swap chain,
   and with $NOTE_SUBMISSIONS each submission. With $NO_PRESENT it answers as Mesa's hardware drivers do on a server
   without DRI3, and with $SUBOPTIMAL it calls every swap chain suboptimal. */
#define VK_NO_PROTOTYPES
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

static PFN_vkGetDeviceProcAddr find_for_device;
static PFN_vkCreateSwapchainKHR create_chain;
static PFN_vkQueueSubmit submit;
static PFN_vkAcquireNextImageKHR acquire;

static VkResult refuse_surface(VkPhysicalDevice device, uint32_t family, VkSurfaceKHR surface, VkBool32 *answer) {
  return *answer = VK_FALSE, VK_SUCCESS;
}

static VkResult note_chain(VkDevice device, const VkSwapchainCreateInfoKHR *info, const VkAllocationCallbacks *memory,
                           VkSwapchainKHR *chain) {
  puts(info->presentMode == VK_PRESENT_MODE_FIFO_KHR ? "waits" : "does not wait");
  return create_chain(device, info, memory, chain);
}

static VkResult note_submission(VkQueue queue, uint32_t count, const VkSubmitInfo *infos, VkFence fence) {
  if (getenv("NOTE_SUBMISSIONS")) puts("submits");
  return submit(queue, count, infos, fence);
}

static VkResult acquire_suboptimal(VkDevice device, VkSwapchainKHR chain, uint64_t timeout, VkSemaphore semaphore,
                                   VkFence fence, uint32_t *image) {
  VkResult result = acquire(device, chain, timeout, semaphore, fence, image);
  return result == VK_SUCCESS && getenv("SUBOPTIMAL") ? VK_SUBOPTIMAL_KHR : result;
}

static PFN_vkVoidFunction spy_on_device(VkDevice device, const char *name) {
  PFN_vkVoidFunction real = find_for_device(device, name);
  if (!strcmp(name, "vkCreateSwapchainKHR")) return create_chain = (void *)real, (void *)note_chain;
  if (!strcmp(name, "vkAcquireNextImageKHR")) return acquire = (void *)real, (void *)acquire_suboptimal;
  if (!strcmp(name, "vkQueueSubmit")) return submit = (void *)real, (void *)note_submission;
  return real;
}

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char *name) {
  PFN_vkGetInstanceProcAddr find = dlsym(dlopen(getenv("REAL_VULKAN"), RTLD_NOW), "vkGetInstanceProcAddr");
  PFN_vkVoidFunction real = find(instance, name);
  if (!strcmp(name, "vkGetDeviceProcAddr")) return find_for_device = (void *)real, (void *)spy_on_device;
  if (!strcmp(name, "vkGetPhysicalDeviceSurfaceSupportKHR") && getenv("NO_PRESENT")) return (void *)refuse_surface;
  return real;
}
