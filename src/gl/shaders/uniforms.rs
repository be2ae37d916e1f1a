//! Setting and reading the values of uniforms.

use crate::draw::Dirty;
use crate::gl::param::Number;
use crate::limits::MAX_COMBINED_TEXTURE_IMAGE_UNITS;
use crate::memory::reserve;
use crate::state::{Executable, UniformLocation};
use crate::sync::lock;
use crate::{Context, Error, ErrorKind, Result};
use bytemuck::cast_slice;
use gouraud_glsl::{BasicType, Scalar};

/// The type of the values that a call gives, and whether a matrix comes row by row.
#[derive(Clone, Copy)]
struct Given {
    call: &'static str,
    ty: BasicType,
    is_transposed: bool,
}

impl Given {
    #[inline(always)]
    fn vector(call: &'static str, scalar: Scalar, size: u8) -> Self {
        Self { call, ty: BasicType::Vector(scalar, size), is_transposed: false }
    }

    /// The numbers in one value.
    #[inline(always)]
    fn len(self) -> usize {
        (self.ty.columns() * self.ty.components()) as usize
    }

    #[inline(always)]
    fn suits(self, uniform: BasicType) -> bool {
        match (self.ty, uniform) {
            (BasicType::Vector(_, size), BasicType::Vector(Scalar::Bool, wanted)) => size == wanted,
            (BasicType::Vector(Scalar::Int, 1), BasicType::Sampler(_)) => true,
            (given, wanted) => given == wanted,
        }
    }

    #[cold]
    fn mismatch(self, executable: &Executable, place: UniformLocation, count: usize) -> Error {
        let (name, wanted, given) = (&executable.program.uniforms()[place.uniform as usize].name, place.ty, self.ty);
        let reason = match self.suits(wanted) {
            true => format!("count is {count}, and {name} is no array"),
            false => format!("the value is a {given}, and {name} is a {wanted}"),
        };
        Error::new(ErrorKind::InvalidOperation, self.call, reason)
    }
}

#[inline(always)]
fn locate(call: &'static str, executable: &Executable, location: i32) -> Result<UniformLocation> {
    #[cold]
    fn refuse(call: &'static str, location: i32) -> Result<UniformLocation> {
        bail!(
            InvalidOperation,
            call,
            "location is {location}; accepted: what glGetUniformLocation gives for this program"
        )
    }
    executable.locations.get(location as usize).map_or_else(|| refuse(call, location), |&place| Ok(place))
}

impl Context {
    /// `words` are the bits of the numbers.
    #[inline(always)]
    fn set_uniform(&mut self, given: Given, location: i32, words: &[u32]) -> Result {
        self.require_2_1(given.call)?;
        let (length, each) = (words.len(), given.len());
        ensure!(
            length.is_multiple_of(each),
            InvalidValue,
            given.call,
            "there are {length} numbers; accepted: a multiple of {each}"
        );
        if self.compiling.is_some() {
            return self.compile_uniform(given, location, words);
        }
        self.outside_begin_end(given.call)?;
        self.store_uniform(given, location, words)
    }

    /// A display list keeps the location, and sets it in whichever program is in use when it runs.
    #[cold]
    fn compile_uniform(&mut self, given: Given, location: i32, words: &[u32]) -> Result {
        let mut kept = reserve(given.call, words.len())?;
        kept.extend_from_slice(words);
        self.command(given.call, move |gl| gl.store_uniform(given, location, &kept))
    }

    #[inline]
    fn store_uniform(&mut self, given: Given, location: i32, words: &[u32]) -> Result {
        let Some(executable) = &self.state.program else {
            bail!(InvalidOperation, given.call, "no program is in use; call glUseProgram first");
        };
        if location == -1 {
            return Ok(());
        }
        let place = locate(given.call, executable, location)?;
        if !given.suits(place.ty) || words.len() > given.len() && place.elements_left.is_none() {
            return Err(given.mismatch(executable, place, words.len() / given.len()));
        }
        // Values past the end of an array are ignored.
        let words = &words[..words.len().min(given.len() * place.elements_left.unwrap_or(1) as usize)];
        let is_sampler = matches!(place.ty, BasicType::Sampler(_));
        if is_sampler && let Some(&unit) = words.iter().find(|&&unit| unit as usize >= MAX_COMBINED_TEXTURE_IMAGE_UNITS)
        {
            let (unit, last) = (unit as i32, MAX_COMBINED_TEXTURE_IMAGE_UNITS - 1);
            bail!(InvalidValue, given.call, "the texture unit is {unit}; accepted: 0 to {last}");
        }

        let mut values = lock(&executable.uniforms);
        if write_rows(&mut values.rows[place.row as usize..], given, place.ty.scalar() == Scalar::Bool, words) {
            values.changes += 1;
            if is_sampler {
                executable.update_units(&mut values);
            }
        }
        drop(values);
        // Also if nothing has changed: another context may have set the same value, unknown to this one's draws.
        self.change(if is_sampler { Dirty::TEXTURES | Dirty::UNIFORMS } else { Dirty::UNIFORMS });
        Ok(())
    }

    /// The value of a uniform, or of one element of an array, as floats. A matrix comes column by column.
    #[doc(alias = "glGetUniformfv")]
    pub fn get_uniformfv(&self, program: u32, location: i32) -> Result<Vec<f32>> {
        self.get_uniform("glGetUniformfv", program, location)
    }

    /// [`get_uniformfv`](Self::get_uniformfv) as the nearest integers.
    #[doc(alias = "glGetUniformiv")]
    pub fn get_uniformiv(&self, program: u32, location: i32) -> Result<Vec<i32>> {
        self.get_uniform("glGetUniformiv", program, location)
    }

    fn get_uniform<T: Number>(&self, call: &'static str, program: u32, location: i32) -> Result<Vec<T>> {
        let executable = self.shader_objects(call)?.linked(call, program)?;
        let (UniformLocation { ty, row, .. }, values) =
            (locate(call, &executable, location)?, lock(&executable.uniforms));
        let words = values.rows[row as usize..][..ty.columns() as usize]
            .iter()
            .flat_map(|row| &row[..ty.components() as usize]);
        let number = |&word: &u32| {
            if ty.scalar() == Scalar::Float { f32::from_bits(word).into() } else { f64::from(word as i32) }
        };
        Ok(words.map(number).map(T::from_f64).collect())
    }
}

/// Puts each vector or matrix column in a row. Says whether any has changed.
#[inline(always)]
fn write_rows(rows: &mut [[u32; 4]], given: Given, as_bool: bool, words: &[u32]) -> bool {
    let (columns, components) = (given.ty.columns() as usize, given.ty.components() as usize);
    // A float is false also as -0.
    let true_bits = if given.ty.scalar() == Scalar::Float { u32::MAX >> 1 } else { u32::MAX };
    let mut has_changed = false;
    for (value, rows) in words.chunks_exact(columns * components).zip(rows.chunks_exact_mut(columns)) {
        for (column, row) in rows.iter_mut().enumerate() {
            for (component, stored) in row[..components].iter_mut().enumerate() {
                let word = value
                    [if given.is_transposed { component * columns + column } else { column * components + component }];
                let word = if as_bool { u32::from(word & true_bits != 0) } else { word };
                has_changed |= std::mem::replace(stored, word) != word;
            }
        }
    }
    has_changed
}

macro_rules! vector_forms {
    ($($size:literal ($($argument:ident),+): $floats:literal, $integers:literal;)*) => {$(
        vector_forms!(@one $size f f32 Float ($($argument),+) $floats);
        vector_forms!(@one $size i i32 Int ($($argument),+) $integers);
    )*};
    (@one $size:literal $letter:ident $type:ident $scalar:ident ($($argument:ident),+) $suits:literal) => { pastey::paste! {
        #[doc = concat!("Sets ", $suits, " of the program in use.")]
        #[doc(alias = "glUniform" $size $letter)]
        #[inline]
        pub fn [<uniform $size $letter>](&mut self, location: i32, $($argument: $type),+) -> Result {
            let given = Given::vector(concat!("glUniform", $size, stringify!($letter)), Scalar::$scalar, $size);
            self.set_uniform(given, location, cast_slice(&[$($argument),+]))
        }

        #[doc = concat!("Sets ", $suits, " of the program in use, or elements of an array of them from `location` on.")]
        #[doc(alias = "glUniform" $size $letter "v")]
        #[inline]
        pub fn [<uniform $size $letter v>](&mut self, location: i32, values: &[$type]) -> Result {
            let given = Given::vector(concat!("glUniform", $size, stringify!($letter), "v"), Scalar::$scalar, $size);
            self.set_uniform(given, location, cast_slice(values))
        }
    }};
}

macro_rules! matrix_forms {
    ($($method:ident $call:literal $type:literal $columns:literal $rows:literal;)*) => {$(
        #[doc = concat!("Sets a `", $type, "` uniform of the program in use, or elements of an array of them from `location` on.")]
        ///
        /// The numbers come column by column, or with `transpose` row by row.
        #[doc(alias = $call)]
        #[inline]
        pub fn $method(&mut self, location: i32, transpose: bool, values: &[f32]) -> Result {
            let ty = BasicType::Matrix { columns: $columns, rows: $rows };
            self.set_uniform(Given { call: $call, ty, is_transposed: transpose }, location, cast_slice(values))
        }
    )*};
}

impl Context {
    vector_forms! {
        1 (x): "a `float` or `bool` uniform", "an `int` or `bool` uniform, or a sampler's texture unit,";
        2 (x, y): "a `vec2` or `bvec2` uniform", "an `ivec2` or `bvec2` uniform";
        3 (x, y, z): "a `vec3` or `bvec3` uniform", "an `ivec3` or `bvec3` uniform";
        4 (x, y, z, w): "a `vec4` or `bvec4` uniform", "an `ivec4` or `bvec4` uniform";
    }

    matrix_forms! {
        uniform_matrix2fv "glUniformMatrix2fv" "mat2" 2 2;
        uniform_matrix3fv "glUniformMatrix3fv" "mat3" 3 3;
        uniform_matrix4fv "glUniformMatrix4fv" "mat4" 4 4;
        uniform_matrix2x3fv "glUniformMatrix2x3fv" "mat2x3" 2 3;
        uniform_matrix2x4fv "glUniformMatrix2x4fv" "mat2x4" 2 4;
        uniform_matrix3x2fv "glUniformMatrix3x2fv" "mat3x2" 3 2;
        uniform_matrix3x4fv "glUniformMatrix3x4fv" "mat3x4" 3 4;
        uniform_matrix4x2fv "glUniformMatrix4x2fv" "mat4x2" 4 2;
        uniform_matrix4x3fv "glUniformMatrix4x3fv" "mat4x3" 4 3;
    }
}
