/* Direct3D 12 with no wgpu: binds a table at the start of a descriptor heap, as every draw with a resource does. */
#define INITGUID
#include <d3d12.h>
#include <stdio.h>

#define MADE(type, object) &IID_##type, (void **)&object

int main(void) {
  ID3D12Device *device;
  ID3DBlob *blob;
  ID3D12RootSignature *signature;
  ID3D12CommandAllocator *allocator;
  ID3D12GraphicsCommandList *list;
  ID3D12DescriptorHeap *heap;
  D3D12_GPU_DESCRIPTOR_HANDLE start;
  D3D12_DESCRIPTOR_RANGE range = {D3D12_DESCRIPTOR_RANGE_TYPE_CBV, 1};
  D3D12_ROOT_PARAMETER table = {D3D12_ROOT_PARAMETER_TYPE_DESCRIPTOR_TABLE, {.DescriptorTable = {1, &range}}};
  D3D12_DESCRIPTOR_HEAP_DESC views = {D3D12_DESCRIPTOR_HEAP_TYPE_CBV_SRV_UAV, 64, D3D12_DESCRIPTOR_HEAP_FLAG_SHADER_VISIBLE};
  if (D3D12CreateDevice(NULL, D3D_FEATURE_LEVEL_11_0, MADE(ID3D12Device, device)) ||
      D3D12SerializeRootSignature(&(D3D12_ROOT_SIGNATURE_DESC){1, &table}, D3D_ROOT_SIGNATURE_VERSION_1, &blob, NULL) ||
      device->lpVtbl->CreateRootSignature(device, 0, blob->lpVtbl->GetBufferPointer(blob), blob->lpVtbl->GetBufferSize(blob),
                                          MADE(ID3D12RootSignature, signature)) ||
      device->lpVtbl->CreateCommandAllocator(device, 0, MADE(ID3D12CommandAllocator, allocator)) ||
      device->lpVtbl->CreateCommandList(device, 0, 0, allocator, NULL, MADE(ID3D12GraphicsCommandList, list)) ||
      device->lpVtbl->CreateDescriptorHeap(device, &views, MADE(ID3D12DescriptorHeap, heap)))
    return puts("Direct3D 12 does not start"), 1;
  heap->lpVtbl->GetGPUDescriptorHandleForHeapStart(heap, &start);
  list->lpVtbl->SetGraphicsRootSignature(list, signature);
  list->lpVtbl->SetDescriptorHeaps(list, 1, &heap);
  list->lpVtbl->SetGraphicsRootDescriptorTable(list, 0, start);
  puts("Direct3D 12 alone: a table was bound. A complaint above is vkd3d's");
}
