// Objects: the state that may change within one draw. See src/program/fixed/object.rs.

// In colour-index mode `emission` holds the indexes. The last lanes are read as integers, since a
// float attribute need not keep its bits.
struct PackedMaterial {
    emission_shininess: vec4f,
    ambient_flags: vec4u,
    diffuse: vec4f,
    // `w` is the place of the back material in `back_materials`.
    specular_back: vec4u,
}

struct Object {
    modelview: mat4x4f,
    material: PackedMaterial,
    // The vertex's colour, or the current one if it brings none.
    color: vec4f,
    // The bits of the line width or point size, then the corner and the size of unit 0's tile in the atlas.
    size_tile: vec4u,
}

// See src/device/rows.rs.
fn row_words(rows: texture_2d<u32>, row: u32) -> vec4u {
    return textureLoad(rows, vec2u(row % ROWS_ACROSS, row / ROWS_ACROSS), 0);
}

fn row_floats(rows: texture_2d<u32>, row: u32) -> vec4f {
    return bitcast<vec4f>(row_words(rows, row));
}

//#if OBJECT_TEXTURES
@group(0) @binding(4) var objects: texture_2d<u32>;
@group(0) @binding(5) var back_materials: texture_2d<u32>;

fn material_in(rows: texture_2d<u32>, row: u32) -> PackedMaterial {
    return PackedMaterial(row_floats(rows, row), row_words(rows, row + 1u), row_floats(rows, row + 2u), row_words(rows, row + 3u));
}

fn fetch_object(place: u32) -> Object {
    let row = OBJECT_ROWS * place;
    let modelview = mat4x4f(
        row_floats(objects, row), row_floats(objects, row + 1u), row_floats(objects, row + 2u), row_floats(objects, row + 3u),
    );
    return Object(modelview, material_in(objects, row + 4u), row_floats(objects, row + 8u), row_words(objects, row + 9u));
}

fn fetch_back_material(place: u32) -> PackedMaterial { return material_in(back_materials, 4u * place); }
//#else
@group(0) @binding(4) var<storage> objects: array<Object>;
@group(0) @binding(5) var<storage> back_materials: array<PackedMaterial>;

fn fetch_object(place: u32) -> Object { return objects[place]; }
fn fetch_back_material(place: u32) -> PackedMaterial { return back_materials[place]; }
//#end

// The parts that this draw reads, from the instance's attributes.
fn instance_object(instance: Instance) -> Object {
    var object: Object;
    if OBJECT_MODELVIEW { object.modelview = mat4x4f(instance.modelview_0, instance.modelview_1, instance.modelview_2, instance.modelview_3); }
    if NORMAL { object.material.ambient_flags = instance.ambient_flags; }
    if LIT {
        object.material.emission_shininess = instance.emission_shininess;
        object.material.diffuse = instance.diffuse;
        object.material.specular_back = instance.specular_back;
    }
    if OBJECT_COLOR { object.color = instance.color; }
    if OUTLINE || TILED { object.size_tile = instance.size_tile; }
    return object;
}

// `index` is the instance's. Each of a merged draw's vertices has a number that counts from there.
fn load_object(instance: Instance, index: u32, vertex: Vertex) -> Object {
    var object: Object;
    if INSTANCED { object = instance_object(instance); }
    if FETCHES_OBJECT {
        var place = index;
        if NUMBERED { place += u32(vertex.normal.w); }
        let stored = fetch_object(place);
        if FETCHES_MODELVIEW { object.modelview = stored.modelview; }
        if FETCHES_EMISSION { object.material.emission_shininess = stored.material.emission_shininess; }
        if FETCHES_AMBIENT { object.material.ambient_flags = stored.material.ambient_flags; }
        if FETCHES_DIFFUSE { object.material.diffuse = stored.material.diffuse; }
        if FETCHES_SPECULAR { object.material.specular_back = stored.material.specular_back; }
        if FETCHES_SIZE_TILE { object.size_tile = stored.size_tile; }
        if OBJECT_COLOR && !INSTANCED { object.color = stored.color; }
    }
    if VERTEX_COLOR { object.color = vertex.color; }
    return object;
}
