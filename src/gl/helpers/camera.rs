//! GLU's matrices, and its mappings between objects and the window.

use crate::{Context, Result};
use glam::{DMat4, DVec3, Vec3};

fn precise(vector: impl Into<[f32; 3]>) -> DVec3 {
    Vec3::from(vector.into()).as_dvec3()
}

impl Context {
    /// Multiplies the current matrix by a perspective projection that sees `fovy` degrees from bottom to top. `aspect` is
    /// the width over the height.
    ///
    /// ```
    /// use gouraud::{Context, MatrixMode};
    ///
    /// let mut gl = Context::headless(200, 100)?;
    /// gl.matrix_mode(MatrixMode::Projection)?;
    /// gl.perspective(90.0, 2.0, 1.0, 10.0)?;
    /// gl.matrix_mode(MatrixMode::Modelview)?;
    /// gl.look_at([0.0, 0.0, 5.0], [0.0, 0.0, 0.0], [0.0, 1.0, 0.0])?;
    /// let [x, y, _] = gl.project([5.0, 0.0, 0.0])?;
    /// assert_eq!([x.round(), y.round()], [150.0, 50.0]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidValue` unless `fovy` is between 0 and 180, `aspect` is finite and above 0, and `near` and `far` are above 0
    /// and differ.
    #[doc(alias = "gluPerspective")]
    pub fn perspective(&mut self, fovy: f64, aspect: f64, near: f64, far: f64) -> Result {
        const CALL: &str = "perspective";
        ensure!(fovy > 0.0 && fovy < 180.0, InvalidValue, CALL, "fovy is {fovy}; accepted: degrees between 0 and 180");
        ensure!(aspect > 0.0 && aspect.is_finite(), InvalidValue, CALL, "aspect is {aspect}; accepted: more than 0");
        let top = near * (0.5 * fovy).to_radians().tan();
        self.frustum(-top * aspect, top * aspect, -top, top, near, far)
    }

    /// Multiplies the current matrix by the view from `eye` towards `center`, in which `up` points up.
    ///
    /// # Errors
    ///
    /// `InvalidValue` if the two points are the same, or `up` lies along the line between them.
    #[doc(alias = "gluLookAt")]
    pub fn look_at(
        &mut self,
        eye: impl Into<[f32; 3]>,
        center: impl Into<[f32; 3]>,
        up: impl Into<[f32; 3]>,
    ) -> Result {
        let (eye, center, up) = (precise(eye), precise(center), precise(up));
        let has_side = (center - eye).cross(up).try_normalize().is_some();
        ensure!(
            has_side,
            InvalidValue,
            "look_at",
            "eye is {eye}, center {center} and up {up}; up must cross the line of sight"
        );
        self.multiply(DMat4::look_at_rh(eye, center, up))
    }

    /// Multiplies the current matrix so that a rectangle around a point of the window fills the current viewport. Call
    /// it before the projection, to [select](Self::render_mode) what is under a pointer.
    ///
    /// # Errors
    ///
    /// `InvalidValue` unless the size is above 0.
    #[doc(alias = "gluPickMatrix")]
    pub fn pick_matrix(&mut self, x: f64, y: f64, width: f64, height: f64) -> Result {
        const CALL: &str = "pick_matrix";
        ensure!(
            width > 0.0 && height > 0.0,
            InvalidValue,
            CALL,
            "the size is {width} by {height}; accepted: more than 0"
        );
        let area = DMat4::from_translation(DVec3::new(x, y, 0.0))
            * DMat4::from_scale(DVec3::new(width / 2.0, height / 2.0, 1.0));
        self.multiply(area.inverse() * self.viewport_matrix([-1.0, 1.0]))
    }

    /// Where the current matrices and viewport put a point: its window x and y, and its depth.
    ///
    /// # Errors
    ///
    /// `InvalidValue` if it lies in the plane of the eye.
    #[doc(alias = "gluProject")]
    pub fn project(&self, point: impl Into<[f32; 3]>) -> Result<[f32; 3]> {
        let point = precise(point);
        let window = self.window_from_object().project_point3(point).as_vec3();
        ensure!(window.is_finite(), InvalidValue, "project", "the current matrices put {point} at infinity");
        Ok(window.into())
    }

    /// The point that [`project`](Self::project) puts at this window x, y and depth.
    ///
    /// # Errors
    ///
    /// `InvalidOperation` if a matrix, the viewport or the depth range has flattened it, or it is at infinity.
    #[doc(alias = "gluUnProject")]
    pub fn unproject(&self, window: impl Into<[f32; 3]>) -> Result<[f32; 3]> {
        let window = precise(window);
        let point = self.window_from_object().inverse().project_point3(window).as_vec3();
        ensure!(
            point.is_finite(),
            InvalidOperation,
            "unproject",
            "the current matrices and viewport put no one point at {window}"
        );
        Ok(point.into())
    }

    fn window_from_object(&self) -> DMat4 {
        let state = &self.state;
        self.viewport_matrix(state.viewport.depth_range)
            * state.usual_projection().as_dmat4()
            * state.matrices.modelview.top.as_dmat4()
    }

    /// From normalised coordinates to the window.
    fn viewport_matrix(&self, [near, far]: [f64; 2]) -> DMat4 {
        let rect = self.state.viewport.rect;
        let half = 0.5 * DVec3::new(rect.width.into(), rect.height.into(), far - near);
        DMat4::from_translation(DVec3::new(rect.x.into(), rect.y.into(), near) + half) * DMat4::from_scale(half)
    }
}
