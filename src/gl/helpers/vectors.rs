//! Whole vectors and matrices, in and out. Any type that converts to an array will do, as those of mint and most
//! maths crates do.

use crate::{Context, Face, Light, LightParam, MaterialParam, Result, StateName};

impl Context {
    /// [`vertex3f`](Self::vertex3f) from any vector.
    #[inline]
    pub fn vertex(&mut self, position: impl Into<[f32; 3]>) {
        self.vertex3fv(&position.into());
    }

    /// [`normal3f`](Self::normal3f) from any vector.
    #[inline]
    pub fn normal(&mut self, normal: impl Into<[f32; 3]>) {
        self.normal3fv(&normal.into());
    }

    /// [`color4f`](Self::color4f) from any vector.
    #[inline]
    pub fn color(&mut self, rgba: impl Into<[f32; 4]>) {
        self.color4fv(&rgba.into());
    }

    /// [`tex_coord2f`](Self::tex_coord2f) from any vector.
    #[inline]
    pub fn tex_coord(&mut self, coords: impl Into<[f32; 2]>) {
        self.tex_coord2fv(&coords.into());
    }

    /// [`lightfv`](Self::lightfv) from any vector, for a colour or the position.
    pub fn light(&mut self, light: Light, pname: LightParam, value: impl Into<[f32; 4]>) -> Result {
        self.lightfv(light, pname, &value.into())
    }

    /// [`materialfv`](Self::materialfv) from any vector, for a colour.
    pub fn material(&mut self, face: Face, pname: MaterialParam, rgba: impl Into<[f32; 4]>) -> Result {
        self.materialfv(face, pname, &rgba.into())
    }

    /// [`translatef`](Self::translatef) by any vector.
    pub fn translate(&mut self, offset: impl Into<[f32; 3]>) -> Result {
        let [x, y, z] = offset.into();
        self.translatef(x, y, z)
    }

    /// [`scalef`](Self::scalef) by any vector.
    pub fn scale(&mut self, factors: impl Into<[f32; 3]>) -> Result {
        let [x, y, z] = factors.into();
        self.scalef(x, y, z)
    }

    /// [`rotatef`](Self::rotatef) about any vector.
    pub fn rotate(&mut self, degrees: f32, axis: impl Into<[f32; 3]>) -> Result {
        let [x, y, z] = axis.into();
        self.rotatef(degrees, x, y, z)
    }

    /// Replaces the current matrix with any that converts to its columns.
    ///
    /// ```
    /// let mut gl = gouraud::Context::state_only();
    /// let moved = glam::Mat4::from_translation(glam::Vec3::X);
    /// gl.load_matrix(moved.to_cols_array_2d())?;
    /// gl.translate(glam::Vec3::Y)?;
    /// assert_eq!(mint::ColumnMatrix4::from(gl.modelview()).w, [1.0, 1.0, 0.0, 1.0].into());
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    pub fn load_matrix(&mut self, columns: impl Into<[[f32; 4]; 4]>) -> Result {
        self.load_matrixf(&bytemuck::cast(columns.into()))
    }

    /// Multiplies the current matrix by any that converts to its columns.
    pub fn mult_matrix(&mut self, columns: impl Into<[[f32; 4]; 4]>) -> Result {
        self.mult_matrixf(&bytemuck::cast(columns.into()))
    }

    /// The columns of the modelview matrix.
    pub fn modelview(&self) -> [[f32; 4]; 4] {
        self.state.matrices.modelview.top.to_cols_array_2d()
    }

    /// The columns of the projection matrix.
    pub fn projection(&self) -> [[f32; 4]; 4] {
        self.state.matrices.projection.top.to_cols_array_2d()
    }

    /// All the values of a piece of state, as [`get_floatv`](Self::get_floatv) gives them.
    ///
    /// ```
    /// let [_, _, width, height] = gouraud::Context::headless(64, 32)?.get_floats(gouraud::GetParam::Viewport)?;
    /// assert_eq!(width / height, 2.0);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidValue` unless it has exactly `N`.
    pub fn get_floats<const N: usize>(&self, pname: impl Into<StateName>) -> Result<[f32; N]> {
        let (pname, mut values) = (pname.into(), [0.0; N]);
        ensure!(
            pname.count() == N,
            InvalidValue,
            "get_floats",
            "{N} values are asked for; {pname:?} has {}",
            pname.count()
        );
        self.get_floatv(pname, &mut values).map(|()| values)
    }
}
