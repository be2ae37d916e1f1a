// Counts the black samples of an image: see src/device/queries/footprints.rs.

@group(0) @binding(0) var image: texture_2d<f32>; //? !SAMPLES
@group(0) @binding(0) var image: texture_multisampled_2d<f32>; //? SAMPLES
@group(0) @binding(1) var<storage, read_write> total: atomic<u32>;

// Each invocation takes one column.
@compute @workgroup_size(64)
fn count(@builtin(global_invocation_id) id: vec3u) {
    let size = textureDimensions(image);
    let samples = 1u; //? !SAMPLES
    let samples = textureNumSamples(image); //? SAMPLES
    var black = 0u;
    for (var y = 0u; y < size.y && id.x < size.x; y++) {
        for (var sample = 0u; sample < samples; sample++) {
            black += u32(textureLoad(image, vec2u(id.x, y), sample).r < 0.5);
        }
    }
    atomicAdd(&total, black);
}
