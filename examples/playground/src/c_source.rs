//! The scene as a C function, for GL, GLU and GLUT.

use crate::Scene;
use crate::controls::{Call, Control, Field};
use gouraud::{Capability, GlEnum};

const OPENING: &str = "\
glClearColor(0.1, 0.1, 0.1, 1);
glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
glEnable(GL_DEPTH_TEST);
glEnable(GL_LIGHTING);
glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
glMatrixMode(GL_PROJECTION);
glLoadIdentity();
gluPerspective(45, aspect, 1, 20);
glMatrixMode(GL_MODELVIEW);
glLoadIdentity();
gluLookAt(0, 0, 5, 0, 0, 0, 0, 1, 0);";

const CHEQUER: &str = "\
GLubyte texels[] = {255, 60, 0, 0, 60, 255};
glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 2, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
glTexGeni(GL_T, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
glEnable(GL_TEXTURE_GEN_S);
glEnable(GL_TEXTURE_GEN_T);";

const SHAPES: &str = "\
glRotatef(-90, 1, 0, 0);
glClipPlane(GL_CLIP_PLANE0, (GLdouble[]){0, 0, -1, 0.3});
glutSolidSphere(1, 32, 16);
glutSolidTorus(0.2, 1.5, 16, 48);";

impl Scene {
    /// `void draw(double aspect)`, which gives the same picture in a new context.
    pub fn c_source(&self) -> String {
        let mut paragraphs = vec![OPENING.to_owned()];
        paragraphs
            .extend(self.calls().map(|group| group.into_iter().filter_map(statement).collect::<Vec<_>>().join("\n")));
        if self
            .calls()
            .flatten()
            .any(|control| control.call == Call::Enable(Capability::Texture2D) && control.values == [1.0])
        {
            paragraphs.push(CHEQUER.into());
        }
        let [about_x, about_y] = self.turn.map(number);
        paragraphs.push(format!("glRotatef({about_x}, 1, 0, 0);\nglRotatef({about_y}, 0, 1, 0);\n{SHAPES}"));
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        let indented: Vec<_> =
            paragraphs.iter().map(|paragraph| format!("  {}", paragraph.replace('\n', "\n  "))).collect();
        format!("#include <GL/glut.h>\n\nvoid draw(double aspect) {{\n{}\n}}\n", indented.join("\n\n"))
    }
}

fn number(value: f32) -> String {
    ((value * 1000.0).round() / 1000.0 + 0.0).to_string()
}

/// `None` for a capability that stays off.
fn statement(control: &Control) -> Option<String> {
    let text = |(place, value): (usize, f32)| match control.fields.get(place) {
        Some(Field::Choice(choices)) => {
            choices.iter().find(|choice| choice.1 == value).map(|choice| choice.0.to_owned())
        }
        Some(Field::Switch) => Some(if value == 0.0 { "GL_FALSE" } else { "GL_TRUE" }.to_owned()),
        _ => Some(number(value)),
    };
    let values: Vec<_> = control.arguments().into_iter().enumerate().map(text).collect::<Option<_>>()?;
    let (name, list) = (control.name(), values.join(", "));
    let parameter = |function: &str, owner: String| match control.fields[..] {
        [Field::Switch | Field::Choice(_)] => format!("{function}i({owner}{name}, {list});"),
        [Field::Slider(..)] => format!("{function}f({owner}{name}, {list});"),
        _ => format!("{function}fv({owner}{name}, (GLfloat[]){{{list}}});"),
    };
    Some(match control.call {
        Call::Enable(_) => (control.values != [0.0]).then(|| format!("glEnable({name});"))?,
        Call::ShadeModel | Call::ColorMaterial => format!("{name}({list});"),
        Call::Color => format!("glColor4f({list});"),
        Call::LightModel(_) => parameter("glLightModel", String::new()),
        Call::Light(light, _) => parameter("glLight", format!("{}, ", light.gl_name())),
        Call::Material(face, _) => parameter("glMaterial", format!("{}, ", face.gl_name())),
    })
}
