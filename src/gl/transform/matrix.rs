//! Matrix stacks, clip planes and the viewport.

use crate::draw::Dirty;
use crate::gl::param::{Number, saturate};
use crate::limits::MAX_MATRIX_STACK_DEPTH;
use crate::state::{MatrixStack, Rect};
use crate::sync::own;
use crate::{ClipDepthMode, ClipOrigin, ClipPlane, Context, MatrixMode, Result};
use glam::{DMat4, Mat3A, Mat4, Vec3, Vec3A};

macro_rules! matrix_forms {
    ($($doc:literal $call:literal $single:ident $double:ident: |$top:ident, $given:ident| $result:expr;)*) => { pastey::paste! {$(
        #[doc = $doc]
        #[doc(alias = "gl" $single:camel)]
        #[inline]
        pub fn $single(&mut self, m: &[f32; 16]) -> Result {
            let $given = Mat4::from_cols_array(m);
            self.change_matrix($call, move |$top| *$top = $result)
        }

        #[doc = $doc]
        #[doc(alias = "gl" $double:camel)]
        pub fn $double(&mut self, m: &[f64; 16]) -> Result {
            self.$single(&m.map(Number::plain))
        }
    )*}};
}

impl Context {
    /// Chooses the stack that matrix calls act on.
    #[doc(alias = "glMatrixMode")]
    pub fn matrix_mode(&mut self, mode: MatrixMode) -> Result {
        self.command("glMatrixMode", move |gl| {
            gl.state.transform.matrix_mode = mode;
            Ok(())
        })
    }

    /// Pushes a copy of the current matrix.
    #[doc(alias = "glPushMatrix")]
    #[inline]
    pub fn push_matrix(&mut self) -> Result {
        self.command("glPushMatrix", |gl| {
            let (stack, _) = gl.stack("glPushMatrix")?;
            let full = stack.below.len() + 1 >= MAX_MATRIX_STACK_DEPTH;
            ensure!(!full, StackOverflow, "glPushMatrix", "the stack already holds {MAX_MATRIX_STACK_DEPTH} matrices");
            stack.below.push(stack.top);
            Ok(())
        })
    }

    /// Returns to the matrix that was last pushed.
    #[doc(alias = "glPopMatrix")]
    #[inline]
    pub fn pop_matrix(&mut self) -> Result {
        self.command("glPopMatrix", |gl| {
            let (stack, dirty) = gl.stack("glPopMatrix")?;
            let Some(top) = stack.below.pop() else {
                bail!(StackUnderflow, "glPopMatrix", "no matrix has been pushed")
            };
            stack.top = top;
            own(&mut gl.recorder).dirty |= dirty;
            Ok(())
        })
    }

    /// Replaces the current matrix with the identity.
    #[doc(alias = "glLoadIdentity")]
    #[inline]
    pub fn load_identity(&mut self) -> Result {
        self.change_matrix("glLoadIdentity", |top| *top = Mat4::IDENTITY)
    }

    matrix_forms! {
        "Replaces the current matrix with one given column by column." "glLoadMatrix"
        load_matrixf load_matrixd: |top, given| given;
        "Replaces the current matrix with one given row by row." "glLoadTransposeMatrix"
        load_transpose_matrixf load_transpose_matrixd: |top, given| given.transpose();
        "Multiplies the current matrix by one given column by column." "glMultMatrix"
        mult_matrixf mult_matrixd: |top, given| *top * given;
        "Multiplies the current matrix by one given row by row." "glMultTransposeMatrix"
        mult_transpose_matrixf mult_transpose_matrixd: |top, given| *top * given.transpose();
    }

    /// Multiplies the current matrix by a translation.
    #[doc(alias = "glTranslatef")]
    #[inline]
    pub fn translatef(&mut self, x: f32, y: f32, z: f32) -> Result {
        self.change_matrix("glTranslate", move |top| top.w_axis += top.x_axis * x + top.y_axis * y + top.z_axis * z)
    }

    /// Multiplies the current matrix by a translation.
    #[doc(alias = "glTranslated")]
    pub fn translated(&mut self, x: f64, y: f64, z: f64) -> Result {
        self.translatef(x as f32, y as f32, z as f32)
    }

    /// Multiplies the current matrix by a scaling.
    #[doc(alias = "glScalef")]
    #[inline]
    pub fn scalef(&mut self, x: f32, y: f32, z: f32) -> Result {
        self.change_matrix("glScale", move |top| {
            *top = Mat4::from_cols(top.x_axis * x, top.y_axis * y, top.z_axis * z, top.w_axis)
        })
    }

    /// Multiplies the current matrix by a scaling.
    #[doc(alias = "glScaled")]
    pub fn scaled(&mut self, x: f64, y: f64, z: f64) -> Result {
        self.scalef(x as f32, y as f32, z as f32)
    }

    /// Multiplies the current matrix by a rotation of `angle` degrees, anticlockwise about an axis. A zero axis does nothing.
    #[doc(alias = "glRotatef")]
    #[inline]
    pub fn rotatef(&mut self, angle: f32, x: f32, y: f32, z: f32) -> Result {
        let radians = f64::from(angle).to_radians() as f32;
        let rotation =
            Vec3::new(x, y, z).try_normalize().map_or(Mat3A::IDENTITY, |axis| Mat3A::from_axis_angle(axis, radians));
        self.change_matrix("glRotate", move |top| {
            let turn = |by: Vec3A| top.x_axis * by.x + top.y_axis * by.y + top.z_axis * by.z;
            *top = Mat4::from_cols(turn(rotation.x_axis), turn(rotation.y_axis), turn(rotation.z_axis), top.w_axis);
        })
    }

    /// Multiplies the current matrix by a rotation of `angle` degrees, anticlockwise about an axis.
    #[doc(alias = "glRotated")]
    pub fn rotated(&mut self, angle: f64, x: f64, y: f64, z: f64) -> Result {
        self.rotatef(angle as f32, x as f32, y as f32, z as f32)
    }

    /// Multiplies the current matrix by a perspective projection.
    #[doc(alias = "glFrustum")]
    pub fn frustum(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) -> Result {
        const CALL: &str = "glFrustum";
        self.command(CALL, move |gl| {
            ensure!(
                near > 0.0 && far > 0.0,
                InvalidValue,
                CALL,
                "near is {near} and far is {far}; accepted: more than 0"
            );
            let [width, height, depth] = extents(CALL, [left, right, bottom, top, near, far])?;
            gl.multiply(DMat4::from_cols_array_2d(&[
                [2.0 * near / width, 0.0, 0.0, 0.0],
                [0.0, 2.0 * near / height, 0.0, 0.0],
                [(right + left) / width, (top + bottom) / height, -(far + near) / depth, -1.0],
                [0.0, 0.0, -2.0 * far * near / depth, 0.0],
            ]))
        })
    }

    /// Multiplies the current matrix by a parallel projection.
    #[doc(alias = "glOrtho")]
    pub fn ortho(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) -> Result {
        self.command("glOrtho", move |gl| {
            let [width, height, depth] = extents("glOrtho", [left, right, bottom, top, near, far])?;
            gl.multiply(DMat4::from_cols_array_2d(&[
                [2.0 / width, 0.0, 0.0, 0.0],
                [0.0, 2.0 / height, 0.0, 0.0],
                [0.0, 0.0, -2.0 / depth, 0.0],
                [-(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1.0],
            ]))
        })
    }

    /// Sets the rectangle that normalised coordinates map to. Its size is clamped to the largest framebuffer.
    #[doc(alias = "glViewport")]
    pub fn viewport(&mut self, x: i32, y: i32, width: i32, height: i32) -> Result {
        self.command("glViewport", move |gl| {
            let [width, height] = [width, height].map(|extent| extent.min(gl.largest_side() as i32));
            gl.change(Dirty::AREA | Dirty::VIEW).viewport.rect = checked_rect("glViewport", x, y, width, height)?;
            Ok(())
        })
    }

    /// Sets the depths that the near and far planes map to, each from 0 to 1, in either order.
    #[doc(alias = "glDepthRange")]
    pub fn depth_range(&mut self, near: f64, far: f64) -> Result {
        self.set_part("glDepthRange", Dirty::AREA | Dirty::VIEW, move |state| {
            state.viewport.depth_range = [near, far].map(saturate)
        })
    }

    /// Chooses which way y runs in clip space, and where z starts. With z from 0 to 1, a depth buffer of floats keeps
    /// its precision near 0.
    #[doc(alias = "glClipControl")]
    pub fn clip_control(&mut self, origin: ClipOrigin, depth: ClipDepthMode) -> Result {
        self.set("glClipControl", move |state| {
            (state.transform.clip_origin, state.transform.clip_depth) = (origin, depth)
        })
    }

    /// Sets a clip plane, through the modelview matrix of the moment.
    #[doc(alias = "glClipPlane")]
    pub fn clip_plane(&mut self, plane: ClipPlane, equation: &[f64; 4]) -> Result {
        let equation = *equation;
        self.set_part("glClipPlane", Dirty::VIEW, move |state| {
            state.transform.clip_planes[plane as usize] = state.matrices.plane_to_eye(equation)
        })
    }

    /// A clip plane, in eye space.
    #[doc(alias = "glGetClipPlane")]
    pub fn get_clip_plane(&self, plane: ClipPlane) -> Result<[f64; 4]> {
        self.outside_begin_end("glGetClipPlane")?;
        Ok(self.state.transform.clip_planes[plane as usize].as_dvec4().into())
    }

    /// The current stack, and what a change of it touches.
    #[inline]
    fn stack(&mut self, call: &'static str) -> Result<(&mut MatrixStack, Dirty)> {
        let matrices = &mut self.state.matrices;
        Ok(match self.state.transform.matrix_mode {
            MatrixMode::Modelview => (&mut matrices.modelview, Dirty::OBJECT),
            MatrixMode::Projection => (&mut matrices.projection, Dirty::VIEW | Dirty::KEYS),
            MatrixMode::Texture => (&mut matrices.texture[self.state.texturing.active_coord_set(call)?], Dirty::UNITS),
        })
    }

    #[inline(always)]
    fn change_matrix(&mut self, call: &'static str, change: impl Fn(&mut Mat4) + Send + Sync + 'static) -> Result {
        self.command(call, move |gl| {
            let (stack, dirty) = gl.stack(call)?;
            change(&mut stack.top);
            own(&mut gl.recorder).dirty |= dirty;
            Ok(())
        })
    }

    pub(crate) fn multiply(&mut self, matrix: DMat4) -> Result {
        self.mult_matrixd(&matrix.to_cols_array())
    }
}

fn extents(call: &'static str, [left, right, bottom, top, near, far]: [f64; 6]) -> Result<[f64; 3]> {
    for (pair, low, high) in
        [("left and right", left, right), ("bottom and top", bottom, top), ("near and far", near, far)]
    {
        ensure!(low != high, InvalidValue, call, "{pair} are both {low}; they must differ");
    }
    Ok([right - left, top - bottom, far - near])
}

pub(crate) fn checked_rect(call: &'static str, x: i32, y: i32, width: i32, height: i32) -> Result<Rect> {
    ensure!(width >= 0 && height >= 0, InvalidValue, call, "the size is {width} by {height}; accepted: 0 or more");
    Ok(Rect { x, y, width, height })
}
