//! Textures, attachments, and the calls that move pixels between them.

use super::draws::random_color;
use super::script::{Script, call, pick, set};
use fastrand::Rng;

/// The buffer object that pixels pass through.
const PIXEL_BUFFER: usize = 9;

#[derive(Clone, Copy)]
pub struct Texture {
    side: usize,
    levels: usize,
    format: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Window,
    Renderbuffer,
    Texture { name: usize, level: usize, has_depth: bool },
}

/// The corner and size of a rectangle within a square.
fn random_area(random: &mut Rng, side: usize) -> [usize; 4] {
    let [width, height] = [(); 2].map(|_| random.usize(1..=side));
    let [width, height] = if random.u8(..5) == 0 { [side; 2] } else { [width, height] };
    [random.usize(..=side - width), random.usize(..=side - height), width, height]
}

impl Script {
    fn bind_texture(&mut self, unit: usize, name: usize) {
        set!(self, "unit" => "glActiveTexture(GL_TEXTURE{unit})");
        set!(self, format!("texture of {unit}") => "glBindTexture(GL_TEXTURE_2D, {name})");
    }

    /// Has the unit read a texture with a filter, at its coordinates times `scale`, or switches it off.
    pub fn sample(&mut self, unit: usize, texture: Option<(usize, &str)>, scale: f64, random: &mut Rng) {
        if let Some((name, filter)) = texture {
            if !self.textures.contains_key(&name) && self.open_list.is_none() {
                self.replace_texture(name, &mut Rng::with_seed(self.seed << 8 | name as u64));
            }
            self.note_use_of_texture(name);
            self.bind_texture(unit, name);
            let magnifying = if filter == "GL_LINEAR" { filter } else { "GL_NEAREST" };
            set!(self, format!("min {name}") => "glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, {filter})");
            set!(self, format!("mag {name}") => "glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, {magnifying})");
            let function = match (self.is_exact, self.uses("GL_ADD") && random.bool()) {
                (true, true) => "GL_ADD",
                (true, false) => "GL_REPLACE",
                (false, _) => "GL_MODULATE",
            };
            set!(self, format!("function of {unit}") => "glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, {function})");
            set!(self, format!("matrix of {unit}") =>
                "glMatrixMode(GL_TEXTURE), glLoadIdentity(), glScalef({scale}, {scale}, 1), glMatrixMode(GL_MODELVIEW)");
        }
        let switch = format!("gl{}(GL_TEXTURE_2D)", if texture.is_some() { "Enable" } else { "Disable" });
        if self.known.get(&format!("switch of {unit}")) != Some(&switch) {
            set!(self, "unit" => "glActiveTexture(GL_TEXTURE{unit})");
            set!(self, format!("switch of {unit}") => "{switch}");
        }
    }

    /// Drawing to a texture that is being read is undefined, so the window stands in for it.
    pub fn avoid_drawing_to(&mut self, texture: usize) {
        if matches!(self.targets[self.context], Target::Texture { name, .. } if name == texture) {
            self.targets[self.context] = Target::Window;
        }
    }

    /// The side of the target, if it can be drawn to.
    fn side_of(&self, target: Target) -> Option<usize> {
        let Target::Texture { name, level, .. } = target else { return Some(64) };
        let texture = self.textures.get(&name)?;
        (level < texture.levels && texture.format.starts_with("GL_RGB")).then_some(texture.side >> level)
    }

    /// Attaches the target's colours to the framebuffer object at `binding`.
    fn attach(target: Target, binding: &str) -> String {
        match target {
            Target::Texture { name, level, .. } => {
                format!("glFramebufferTexture2D({binding}, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, {name}, {level})")
            }
            _ => format!("glFramebufferRenderbuffer({binding}, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer)"),
        }
    }

    /// Makes the context's target current, and returns its side. A list leaves that to its caller.
    pub fn bind_target(&mut self) -> usize {
        let context = self.context;
        if self.side_of(self.targets[context]).is_none() {
            self.targets[context] = Target::Window;
        }
        let target = self.targets[context];
        let side = self.side_of(target).unwrap();
        if self.open_list.is_some() {
            return side;
        }
        if target == Target::Window {
            set!(self, "framebuffer" => "glBindFramebuffer(GL_FRAMEBUFFER, 0)");
        } else {
            set!(self, "framebuffer" => "glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[{context}][0])");
            set!(self, "color attachment" => "{}", Self::attach(target, "GL_FRAMEBUFFER"));
            let depth = match target {
                Target::Texture { has_depth: false, .. } => "0".into(),
                _ => format!("depth_stencil[{context}][{}]", side.ilog2() - 2),
            };
            set!(self, "depth attachment" =>
                "glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, {depth})");
        }
        // A small target shows the middle of the scene.
        set!(self, "viewport" => "glViewport({0}, {0}, 64, 64)", (side as i32 - 64) / 2);
        side
    }

    fn random_target(random: &mut Rng) -> Target {
        let (name, level, has_depth) = (random.usize(1..=4), pick(random, &[0, 0, 0, 1, 2]), random.bool());
        let texture = Target::Texture { name, level, has_depth };
        pick(random, &[Target::Window, Target::Renderbuffer, texture, texture, texture])
    }

    pub fn change_target(&mut self, random: &mut Rng) {
        self.end_list();
        self.targets[self.context] = Self::random_target(random);
    }

    pub fn blit(&mut self, random: &mut Rng) {
        self.end_list();
        let source = Self::random_target(random);
        if let Target::Texture { name, .. } = source {
            self.avoid_drawing_to(name);
        }
        let side = self.bind_target();
        let Some(source_side) = self.side_of(source).filter(|_| source != self.targets[self.context]) else { return };
        if source == Target::Window {
            call!(self, "glBindFramebuffer(GL_READ_FRAMEBUFFER, 0)");
        } else {
            call!(self, "glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffers[{}][1])", self.context);
            call!(self, "{}", Self::attach(source, "GL_READ_FRAMEBUFFER"));
        }
        let [x, y, width, height] = random_area(random, side.min(source_side));
        let (right, top) = (x + width, y + height);
        call!(
            self,
            "glBlitFramebuffer(0, 0, {width}, {height}, {x}, {y}, {right}, {top}, GL_COLOR_BUFFER_BIT, GL_NEAREST)"
        );
        self.known.remove("framebuffer");
    }

    fn replace_texture(&mut self, name: usize, random: &mut Rng) {
        let format =
            pick(random, &["GL_RGBA8", "GL_RGBA8", "GL_RGBA8", "GL_RGB8", "GL_LUMINANCE8_ALPHA8", "GL_ALPHA8"]);
        let texture = Texture { side: pick(random, &[16, 32, 64]), levels: pick(random, &[1, 3]), format };
        self.bind_texture(0, name);
        for level in 0..texture.levels {
            let (side, seed) = (texture.side >> level, random.u16(..));
            call!(
                self,
                "glTexImage2D(GL_TEXTURE_2D, {level}, {format}, {side}, {side}, 0, GL_RGBA, GL_UNSIGNED_BYTE, noise({seed}))"
            );
        }
        call!(self, "glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, {})", texture.levels - 1);
        self.textures.insert(name, texture);
    }

    pub fn define_texture(&mut self, random: &mut Rng) {
        self.end_list();
        self.replace_texture(random.usize(1..=4), random);
    }

    pub fn change_texture(&mut self, random: &mut Rng) {
        self.end_list();
        let name = random.usize(1..=4);
        let Some(&Texture { side, levels, format }) = self.textures.get(&name) else { return };
        let (level, seed) = (random.usize(..levels), random.u16(..));
        let (side, image) = (side >> level, format!("GL_TEXTURE_2D, {level}"));
        let pixels = format!("{}, GL_UNSIGNED_BYTE", pick(random, &["GL_RGBA", "GL_BGRA", "GL_RGB", "GL_LUMINANCE"]));
        let [x, y, width, height] = random_area(random, side);
        self.bind_texture(0, name);
        match random.u8(..9) {
            0 => call!(self, "glTexImage2D({image}, {format}, {side}, {side}, 0, {pixels}, noise({seed}))"),
            1 if !self.is_exact => call!(self, "glGenerateMipmap(GL_TEXTURE_2D)"),
            2 => {
                let wrap = pick(random, &["GL_REPEAT", "GL_CLAMP_TO_EDGE", "GL_MIRRORED_REPEAT"]);
                call!(self, "glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_{}, {wrap})", pick(random, &["S", "T"]));
            }
            3..6 => {
                self.avoid_drawing_to(name);
                let source_side = self.bind_target();
                let (width, height) = (width.min(source_side), height.min(source_side));
                let from = format!("{}, {}", (source_side - width) / 2, (source_side - height) / 2);
                if random.bool() {
                    call!(self, "glCopyTexSubImage2D({image}, {x}, {y}, {from}, {width}, {height})");
                } else if side <= source_side && random.bool() {
                    call!(self, "glCopyTexImage2D({image}, {format}, 0, 0, {side}, {side}, 0)");
                } else {
                    call!(self, "glBindBuffer(GL_PIXEL_PACK_BUFFER, {PIXEL_BUFFER})");
                    call!(self, "glBufferData(GL_PIXEL_PACK_BUFFER, 4 * 64 * 64, NULL, GL_STREAM_COPY)");
                    call!(self, "glReadPixels({from}, {width}, {height}, GL_RGBA, GL_UNSIGNED_BYTE, 0)");
                    call!(
                        self,
                        "glBindBuffer(GL_PIXEL_PACK_BUFFER, 0), glBindBuffer(GL_PIXEL_UNPACK_BUFFER, {PIXEL_BUFFER})"
                    );
                    call!(self, "glTexSubImage2D({image}, {x}, {y}, {width}, {height}, {pixels}, 0)");
                    call!(self, "glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0)");
                }
            }
            _ => call!(self, "glTexSubImage2D({image}, {x}, {y}, {width}, {height}, {pixels}, noise({seed}))"),
        }
    }

    pub fn delete_texture(&mut self, random: &mut Rng) {
        self.end_list();
        let name = random.usize(1..=4);
        if self.textures.remove(&name).is_some() {
            call!(self, "glDeleteTextures(1, (GLuint[]){{{name}}})");
            self.known.clear();
        }
    }

    pub fn draw_pixels(&mut self, random: &mut Rng) {
        self.shade_with(&[], random);
        self.bind_target();
        let ([x, y], [width, height]) = ([(); 2].map(|_| random.u8(..48)), [(); 2].map(|_| random.u8(1..=16)));
        set!(self, "color" => "{}", random_color(random));
        call!(self, "glWindowPos2i({x}, {y})");
        let seed = random.u16(..);
        match random.u8(..3) {
            0 => call!(self, "glDrawPixels({width}, {height}, GL_RGBA, GL_UNSIGNED_BYTE, noise({seed}))"),
            1 => call!(self, "glBitmap({width}, {height}, 0, 0, 0, 0, noise({seed}))"),
            // Every target has these pixels.
            _ => call!(self, "glCopyPixels(0, 0, 4, 4, GL_COLOR)"),
        }
    }

    pub fn look_at_target(&mut self) {
        let side = self.bind_target();
        let mut parts = vec![("GL_RGBA", 4, self.color_tolerance())];
        if !matches!(self.targets[self.context], Target::Texture { has_depth: false, .. }) {
            parts.extend([("GL_DEPTH_COMPONENT", 1, 1), ("GL_STENCIL_INDEX", 1, 0)]);
        }
        for (format, bytes, tolerance) in parts {
            call!(self, "glReadPixels(0, 0, {side}, {side}, {format}, GL_UNSIGNED_BYTE, seen)");
            self.look(format, [side, side, bytes], tolerance);
        }
    }

    pub fn look_at_texture(&mut self, name: usize) {
        let Some(&Texture { side, levels, .. }) = self.textures.get(&name) else { return };
        self.bind_texture(0, name);
        for level in 0..levels {
            call!(self, "glGetTexImage(GL_TEXTURE_2D, {level}, GL_RGBA, GL_UNSIGNED_BYTE, seen)");
            self.look(&format!("texture {name}"), [side >> level, side >> level, 4], self.color_tolerance());
        }
    }
}
