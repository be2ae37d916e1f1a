// What the vertex stage reads. src/device/inputs.rs gives the constants that say where each input is.

struct Vertex {
    @location(AT_POSITION) position: vec4f,
    @location(AT_NORMAL_OBJECT) normal_object: vec4f, //? NORMAL|!INSTANCED|VARYING
    @location(AT_COLOR) color: vec4f, //? Color|Index
    @location(AT_SECONDARY_FOG) secondary_fog: vec4f, //? SecondaryColor|FogCoord
//#each UNIT
    @location(AT_TEX_COORD_N) tex_coord_N: vec4f, //? TexCoord_N
//#end
    // Parts of the material that a display list changes from vertex to vertex.
//#each COLUMN
    @location(AT_COLUMN_N) column_N: vec4f,
//#end
}

struct Instance {
    @builtin(instance_index) index: u32,
//#if INSTANCED
    @location(AT_MODELVIEW_0) modelview_x: vec4f,
    @location(AT_MODELVIEW_1) modelview_y: vec4f,
    @location(AT_MODELVIEW_2) modelview_z: vec4f,
    @location(AT_MODELVIEW_3) modelview_w: vec4f,
    @location(AT_EMISSION_SHININESS) emission_shininess: vec4f, //? LIT
    @location(AT_AMBIENT_FLAGS) ambient_flags: vec4u, //? NORMAL
    @location(AT_DIFFUSE) diffuse: vec4f, //? LIT
    @location(AT_SPECULAR_BACK) specular_back: vec4u, //? LIT
    @location(AT_OBJECT_COLOR) color: vec4f, //? !Color !Index
    @location(AT_SIZE_TILE) size_tile: vec4u, //? OUTLINE|TILED
//#end
}

// See src/device/rows.rs.
fn row_words(rows: texture_2d<u32>, row: u32) -> vec4u {
    return textureLoad(rows, vec2u(row % ROWS_ACROSS, row / ROWS_ACROSS), 0);
}

fn row_floats(rows: texture_2d<u32>, row: u32) -> vec4f {
    return bitcast<vec4f>(row_words(rows, row));
}

//#if OBJECT_TEXTURES
fn material_in(rows: texture_2d<u32>, row: u32) -> PackedMaterial {
    return PackedMaterial(row_floats(rows, row), row_words(rows, row + 1u), row_floats(rows, row + 2u), row_words(rows, row + 3u));
}

fn fetch_object(place: u32) -> Object {
    let row = 10u * place;
    let modelview = mat4x4f(
        row_floats(objects, row), row_floats(objects, row + 1u), row_floats(objects, row + 2u), row_floats(objects, row + 3u),
    );
    return Object(modelview, material_in(objects, row + 4u), row_floats(objects, row + 8u), row_words(objects, row + 9u));
}

fn fetch_back_material(place: u32) -> PackedMaterial { return material_in(back_materials, 4u * place); }
//#else
fn fetch_object(place: u32) -> Object { return objects[place]; }
fn fetch_back_material(place: u32) -> PackedMaterial { return back_materials[place]; }
//#end

fn load_object(instance: Instance, vertex: Vertex) -> Object {
    var object: Object;
    let stored = fetch_object(instance.index + u32(vertex.normal_object.w)); //? !INSTANCED|VARYING
//#if INSTANCED
    object.modelview = mat4x4f(instance.modelview_x, instance.modelview_y, instance.modelview_z, instance.modelview_w);
    object.material.emission_shininess = instance.emission_shininess; //? LIT
    object.material.ambient_flags = instance.ambient_flags; //? NORMAL
    object.material.diffuse = instance.diffuse; //? LIT
    object.material.specular_back = instance.specular_back; //? LIT
    object.color = instance.color; //? !Color !Index
    object.size_tile = instance.size_tile; //? OUTLINE|TILED
    object.modelview = stored.modelview; //? VARYING_MODELVIEW
    object.material.emission_shininess = stored.material.emission_shininess; //? VARYING_EMISSION
    object.material.ambient_flags = stored.material.ambient_flags; //? VARYING_AMBIENT
    object.material.diffuse = stored.material.diffuse; //? VARYING_DIFFUSE
    object.material.specular_back = stored.material.specular_back; //? VARYING_SPECULAR
    object.size_tile = stored.size_tile; //? VARYING_SIZE_TILE
//#else
    object.modelview = stored.modelview; //? !WINDOW
    object.material.ambient_flags = stored.material.ambient_flags; //? NORMAL !LIT
    object.material = stored.material; //? LIT
    object.color = stored.color; //? !Color !Index
    object.size_tile = stored.size_tile; //? OUTLINE|TILED
//#end
    object.color = vertex.color; //? Color|Index
    return object;
}

//#if LIT
// `column` counts from 1. With 0 the object's own value stays.
fn from_column(own: vec4f, vertex: Vertex, column: u32) -> vec4f {
    var value = own;
//#each COLUMN
    value = select(value, vertex.column_N, column == N + 1);
//#end
    return value;
}

// `columns` are those of the emission, ambient, diffuse and specular colours.
fn load_material(packed: PackedMaterial, vertex: Vertex, columns: vec4u, shininess_column: u32) -> GlMaterial {
    return GlMaterial(
        from_column(packed.emission_shininess, vertex, columns.x),
        from_column(vec4f(bitcast<vec3f>(packed.ambient_flags.xyz), 1.0), vertex, columns.y),
        from_column(packed.diffuse, vertex, columns.z),
        from_column(vec4f(bitcast<vec3f>(packed.specular_back.xyz), 1.0), vertex, columns.w),
        packed.emission_shininess.xyz,
        from_column(packed.emission_shininess.wwww, vertex, shininess_column).x,
    );
}
//#end

//#if OUTLINE
// Vertices, and the records of src/draw/outline.rs.
@group(2) @binding(0) var outline_rows: texture_2d<u32>;

fn load_row(row: u32) -> vec4f {
    return row_floats(outline_rows, row);
}

// The vertex that starts at `row`, with the colours and the normal of the one at `shading`.
fn load_vertex(row: u32, shading: u32, first_object: f32) -> Vertex {
    var vertex: Vertex;
    vertex.position = load_row(row);
    vertex.normal_object = load_row(shading + 1u) + vec4f(0.0, 0.0, 0.0, first_object); //? NORMAL|!INSTANCED|VARYING
    vertex.color = load_row(shading + ROW_OF_COLOR); //? Color|Index
    vertex.secondary_fog = load_row(shading + ROW_OF_SECONDARY_FOG); //? SecondaryColor|FogCoord
    vertex.secondary_fog.w = load_row(row + ROW_OF_SECONDARY_FOG).w; //? FogCoord FLAT
//#each UNIT
    vertex.tex_coord_N = load_row(row + ROW_OF_TEX_COORD_N); //? TexCoord_N
//#end
//#each COLUMN
    vertex.column_N = load_row(shading + ROW_OF_COLUMN_N);
//#end
    return vertex;
}
//#end
