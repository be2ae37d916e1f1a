//! Section 2.14 of the OpenGL 1.5 specification in f64, written apart from the shader.

use glam::{DMat3, DMat4, DVec3, DVec4};
use gouraud::*;

#[derive(Clone, Copy, Debug)]
pub struct Lamp {
    pub ambient: DVec4,
    pub diffuse: DVec4,
    pub specular: DVec4,
    /// In eye space, as is the direction.
    pub position: DVec4,
    pub direction: DVec3,
    pub exponent: f64,
    pub cutoff: f64,
    pub attenuation: DVec3,
}

#[derive(Clone, Copy, Debug)]
pub struct Surface {
    pub emission: DVec4,
    pub ambient: DVec4,
    pub diffuse: DVec4,
    pub specular: DVec4,
    pub shininess: f64,
    pub indexes: DVec3,
}

#[derive(Clone, Debug)]
pub struct Scene {
    pub lamps: [Option<Lamp>; 8],
    pub surfaces: [Surface; 2],
    pub ambient: DVec4,
    pub local_viewer: bool,
    pub two_side: bool,
    pub separate: bool,
    pub color_material: Option<(Face, ColorMaterialMode)>,
    pub normalize: bool,
    pub rescale: bool,
    pub modelview: DMat4,
}

#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub position: DVec4,
    pub normal: DVec3,
    pub color: DVec4,
    pub back: bool,
}

/// What one light contributes: its strength, and the diffuse and specular factors.
struct Terms {
    lamp: Lamp,
    strength: f64,
    diffuse: f64,
    specular: f64,
}

fn floats(vector: DVec4) -> [f32; 4] {
    vector.as_vec4().to_array()
}

impl Scene {
    fn surface(&self, point: &Point) -> Surface {
        let back = point.back && self.two_side;
        let mut surface = self.surfaces[usize::from(back)];
        let untracked = if back { Face::Front } else { Face::Back };
        match self.color_material.filter(|(face, _)| *face != untracked).map(|(_, mode)| mode) {
            Some(ColorMaterialMode::Emission) => surface.emission = point.color,
            Some(ColorMaterialMode::Ambient) => surface.ambient = point.color,
            Some(ColorMaterialMode::Diffuse) => surface.diffuse = point.color,
            Some(ColorMaterialMode::Specular) => surface.specular = point.color,
            Some(_) => (surface.ambient, surface.diffuse) = (point.color, point.color),
            None => {}
        }
        surface
    }

    pub fn eye_normal(&self, given: DVec3) -> DVec3 {
        let inverse = DMat3::from_mat4(self.modelview.inverse());
        let mut normal = inverse.transpose() * given;
        if self.rescale {
            normal /= inverse.row(2).length();
        }
        if self.normalize {
            normal = normal.normalize();
        }
        normal
    }

    /// `None` where the formula jumps, so that rounding could decide either way.
    fn terms(&self, point: &Point) -> Option<Vec<Terms>> {
        let eye = self.modelview * point.position;
        let vertex = eye.truncate() / eye.w;
        let mut normal = self.eye_normal(point.normal);
        if point.back && self.two_side {
            normal = -normal;
        }
        let viewer = if self.local_viewer { -vertex.normalize() } else { DVec3::Z };
        let terms = |lamp: &Lamp| {
            let (span, mut strength) = match lamp.position.w {
                0.0 => (lamp.position.truncate(), 1.0),
                w => {
                    let span = lamp.position.truncate() / w - vertex;
                    (span, 1.0 / lamp.attenuation.dot(DVec3::new(1.0, span.length(), span.length_squared())))
                }
            };
            let to_lamp = span.normalize();
            if lamp.cutoff != 180.0 {
                let cosine = -to_lamp.dot(lamp.direction.normalize());
                let beyond = cosine - lamp.cutoff.to_radians().cos();
                (beyond.abs() > 1e-4).then_some(())?;
                strength *= if beyond < 0.0 { 0.0 } else { cosine.max(0.0).powf(lamp.exponent) };
            }
            let (facing, alignment) = (normal.dot(to_lamp), normal.dot((to_lamp + viewer).normalize()));
            (facing.abs() > 1e-4 && alignment.abs() > 1e-4).then_some(())?;
            let specular = if facing > 0.0 { alignment.max(0.0).powf(self.surface(point).shininess) } else { 0.0 };
            Some(Terms { lamp: *lamp, strength, diffuse: facing.max(0.0), specular })
        };
        self.lamps.iter().flatten().map(terms).collect()
    }

    /// The primary and the secondary colour.
    pub fn colors(&self, point: &Point) -> Option<[DVec4; 2]> {
        let surface = self.surface(point);
        let (mut primary, mut highlight) = (surface.emission + surface.ambient * self.ambient, DVec4::ZERO);
        for Terms { lamp, strength, diffuse, specular } in self.terms(point)? {
            primary += strength * (surface.ambient * lamp.ambient + diffuse * surface.diffuse * lamp.diffuse);
            highlight += strength * specular * surface.specular * lamp.specular;
        }
        let [primary, secondary] =
            if self.separate { [primary, highlight] } else { [primary + highlight, DVec4::ZERO] };
        Some(
            [primary.with_w(surface.diffuse.w), secondary.with_w(0.0)]
                .map(|color| color.clamp(DVec4::ZERO, DVec4::ONE)),
        )
    }

    pub fn index(&self, point: &Point) -> Option<f64> {
        let intensity = |color: DVec4| 0.30 * color.x + 0.59 * color.y + 0.11 * color.z;
        let terms = self.terms(point)?;
        let d: f64 = terms.iter().map(|term| term.strength * intensity(term.lamp.diffuse) * term.diffuse).sum();
        let s = terms
            .iter()
            .map(|term| term.strength * intensity(term.lamp.specular) * term.specular)
            .sum::<f64>()
            .min(1.0);
        let [a, dm, sm] = self.surface(point).indexes.into();
        Some((a + d * (1.0 - s) * (dm - a) + s * (sm - a)).min(sm))
    }

    /// Covers the viewport with a flat triangle that takes its colour from `point`.
    pub fn cover(&self, gl: &mut Context, point: &Point) -> Result {
        let eye = self.modelview * point.position;
        let corner = eye.truncate() / eye.w;
        let projection = DMat4::from_scale(DVec3::new(1.0, 1.0, 0.0)) * DMat4::from_translation(-corner - 2.0);
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.load_matrixd(&projection.to_cols_array())?;
        gl.matrix_mode(MatrixMode::Modelview)?;
        gl.begin(Primitive::Triangles)?;
        gl.normal3dv(&point.normal.into());
        gl.color4dv(&point.color.into());
        for offset in if point.back { [DVec3::Y, DVec3::X] } else { [DVec3::X, DVec3::Y] } {
            gl.vertex4dv(&(self.modelview.inverse() * (corner + 8.0 * offset).extend(1.0)).into());
        }
        gl.vertex4dv(&point.position.into());
        gl.end()
    }

    /// How far a pixel is from the formula, in 255ths or in indexes.
    pub fn error(&self, point: &Point, pixel: [u8; 4], config: Config) -> Option<f64> {
        let actual = DVec4::from(pixel.map(f64::from));
        match config.index_bits {
            0 => self.colors(point).map(|[primary, secondary]| {
                (actual - (primary + secondary).min(DVec4::ONE) * 255.0).abs().max_element()
            }),
            _ => self.index(point).map(|index| (actual.x + 256.0 * actual.y - index).abs()),
        }
    }

    pub fn apply_materials(&self, gl: &mut Context) -> Result {
        for (face, surface) in [Face::Front, Face::Back].into_iter().zip(self.surfaces) {
            gl.materialfv(face, MaterialParam::Emission, &floats(surface.emission))?;
            gl.materialfv(face, MaterialParam::Ambient, &floats(surface.ambient))?;
            gl.materialfv(face, MaterialParam::Diffuse, &floats(surface.diffuse))?;
            gl.materialfv(face, MaterialParam::Specular, &floats(surface.specular))?;
            gl.materialf(face, MaterialParam::Shininess, surface.shininess as f32)?;
            gl.materialfv(face, MaterialParam::ColorIndexes, &floats(surface.indexes.extend(0.0)))?;
        }
        Ok(())
    }

    /// Gives a context this state.
    pub fn apply(&self, gl: &mut Context) -> Result {
        let switch = |gl: &mut Context, capability, on| if on { gl.enable(capability) } else { gl.disable(capability) };
        gl.load_identity()?;
        gl.disable(Capability::ColorMaterial)?;
        for (i, lamp) in self.lamps.iter().enumerate() {
            switch(gl, Capability::ALL[i], lamp.is_some())?;
            let Some(lamp) = lamp else { continue };
            let [constant, linear, quadratic] = lamp.attenuation.into();
            let scalars = [lamp.exponent, lamp.cutoff, constant, linear, quadratic].map(DVec4::splat);
            let vectors = [lamp.ambient, lamp.diffuse, lamp.specular, lamp.position, lamp.direction.extend(0.0)];
            for (&pname, value) in LightParam::ALL.iter().zip(vectors.into_iter().chain(scalars)) {
                gl.lightfv(Light::ALL[i], pname, &floats(value))?;
            }
        }
        self.apply_materials(gl)?;
        gl.light_modelfv(LightModelParam::Ambient, &floats(self.ambient))?;
        gl.light_modeli(LightModelParam::LocalViewer, self.local_viewer)?;
        gl.light_modeli(LightModelParam::TwoSide, self.two_side)?;
        let control = if self.separate { ColorControl::SeparateSpecularColor } else { ColorControl::SingleColor };
        gl.light_modeli(LightModelParam::ColorControl, control)?;
        if let Some((face, mode)) = self.color_material {
            gl.color_material(face, mode)?;
            gl.enable(Capability::ColorMaterial)?;
        }
        switch(gl, Capability::Normalize, self.normalize)?;
        switch(gl, Capability::RescaleNormal, self.rescale)?;
        gl.enable(Capability::Lighting)?;
        gl.load_matrixd(&self.modelview.to_cols_array())
    }
}

/// Values that an f32 holds exactly, so that both sides start from the same numbers.
pub struct Random(pub fastrand::Rng);

impl Random {
    pub fn number(&mut self, low: f64, high: f64) -> f64 {
        (((low + (high - low) * self.0.f64()) * 1024.0).round()) / 1024.0
    }

    fn vector(&mut self, low: f64, high: f64) -> DVec4 {
        DVec4::from_array([(); 4].map(|()| self.number(low, high)))
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.0.u32(..count) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn exponent(&mut self) -> f64 {
        let (low, high) = (self.number(0.0, 4.0), self.number(0.0, 128.0));
        self.pick(&[0.0, 1.0, low, high, 128.0])
    }

    pub fn scene(&mut self) -> Scene {
        let lit = self.0.u32(1..=8);
        let brightness = 1.6 / f64::from(lit).sqrt();
        let lamps = [(); 8].map(|()| {
            let position = self.vector(-6.0, 6.0).with_w(self.pick(&[0.0, 0.0, 1.0, 1.0, 2.0, -0.5]));
            let cone = self.number(0.0, 90.0);
            (self.0.u32(..8) < lit).then(|| Lamp {
                ambient: self.vector(-0.05, 0.2) * self.pick(&[0.0, 1.0]),
                diffuse: self.vector(0.0, brightness),
                specular: self.vector(0.0, brightness),
                position,
                direction: (self.vector(-3.0, 3.0) - position).truncate(),
                exponent: self.exponent() / 8.0,
                cutoff: self.pick(&[180.0, 180.0, 90.0, cone]),
                attenuation: match self.one_in(3) {
                    true => DVec3::X,
                    false => DVec3::new(self.number(0.3, 1.5), self.number(0.0, 0.1), self.number(0.0, 0.02)),
                },
            })
        });
        let surface = |random: &mut Self| Surface {
            emission: random.vector(-0.05, 0.15),
            ambient: random.vector(0.0, 0.6),
            diffuse: random.vector(-0.1, 1.1),
            specular: if random.one_in(5) { DVec4::ZERO } else { random.vector(0.0, 1.0) },
            shininess: random.exponent(),
            // 16-bit indexes in steps of 255, so that one index is 1/255 of a step.
            indexes: (DVec3::new(random.number(0.0, 60.0), random.number(80.0, 160.0), random.number(180.0, 250.0)))
                .round()
                * 255.0,
        };
        let front = surface(self);
        let surfaces = [front, if self.one_in(3) { front } else { surface(self) }];

        let scale = if self.one_in(2) { DVec3::splat(self.number(0.9, 1.5)) } else { self.vector(0.9, 1.6).truncate() };
        let mirror = DVec3::new(if self.one_in(6) { -1.0 } else { 1.0 }, 1.0, 1.0);
        let rotation = glam::DQuat::from_vec4(self.vector(-1.0, 1.0)).normalize();
        let mut modelview =
            DMat4::from_scale_rotation_translation(scale * mirror, rotation, self.vector(-2.0, 2.0).truncate());
        if self.one_in(5) {
            let row = self.vector(-0.06, 0.06);
            (modelview.x_axis.w, modelview.y_axis.w, modelview.z_axis.w, modelview.w_axis.w) =
                (row.x, row.y, row.z, 1.25);
        }
        Scene {
            lamps,
            surfaces,
            ambient: self.vector(0.0, 0.5),
            local_viewer: self.one_in(2),
            two_side: self.one_in(2),
            separate: self.one_in(2),
            color_material: self.one_in(2).then(|| (self.pick(Face::ALL), self.pick(ColorMaterialMode::ALL))),
            normalize: self.one_in(2),
            rescale: self.one_in(3),
            modelview: modelview.as_mat4().as_dmat4(),
        }
    }

    pub fn point(&mut self) -> Point {
        let w = self.pick(&[1.0, 1.0, 2.0, 0.5]);
        let normal = (self.vector(-1.0, 1.0).truncate().normalize() * self.number(0.7, 1.0)).as_vec3().as_dvec3();
        Point {
            position: self.vector(-2.0, 2.0).with_w(1.0) * w,
            normal,
            color: self.vector(-0.1, 1.2),
            back: self.one_in(2),
        }
    }
}
