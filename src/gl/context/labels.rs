//! The labels that a program gives its objects.

use super::names::Names;
use crate::limits::MAX_LABEL_LENGTH;
use crate::sync::lock;
use crate::{Context, GlEnum, ObjectKind, Result};
use std::collections::BTreeMap;

pub(crate) fn checked_label(call: &'static str, label: &str) -> Result<String> {
    let length = label.len();
    ensure!(
        length < MAX_LABEL_LENGTH,
        InvalidValue,
        call,
        "the label has {length} bytes; accepted: fewer than {MAX_LABEL_LENGTH}"
    );
    Ok(label.to_owned())
}

impl Context {
    /// Gives an object a label, or with an empty one takes it away.
    #[doc(alias = "glObjectLabel")]
    pub fn object_label(&mut self, kind: ObjectKind, name: u32, label: &str) -> Result {
        let label = checked_label("glObjectLabel", label)?;
        self.with_labels("glObjectLabel", kind, name, |labels| _ = labels.insert(name, label))
    }

    /// An object's label. It is empty if there is none.
    #[doc(alias = "glGetObjectLabel")]
    pub fn get_object_label(&mut self, kind: ObjectKind, name: u32) -> Result<String> {
        self.with_labels("glGetObjectLabel", kind, name, |labels| labels.get(&name).cloned().unwrap_or_default())
    }

    fn with_labels<R>(
        &mut self,
        call: &'static str,
        kind: ObjectKind,
        name: u32,
        act: impl FnOnce(&mut BTreeMap<u32, String>) -> R,
    ) -> Result<R> {
        fn if_used<T>(names: &mut Names<T>, name: u32) -> Option<&mut BTreeMap<u32, String>> {
            names.is_used(name).then_some(&mut names.labels)
        }
        self.outside_begin_end(call)?;
        let shared = &self.shared.0;
        let outcome = match self.version().accept(call, "identifier", kind)? {
            ObjectKind::Buffer => if_used(&mut lock(&shared.buffers), name).map(act),
            ObjectKind::Query => if_used(&mut self.queries.objects, name).map(act),
            ObjectKind::DisplayList => if_used(&mut lock(&shared.lists), name).map(act),
            ObjectKind::Texture => if_used(&mut lock(&shared.textures), name).map(act),
            ObjectKind::Sampler => if_used(&mut lock(&shared.samplers), name).map(act),
            ObjectKind::Renderbuffer => if_used(&mut lock(&shared.renderbuffers), name).map(act),
            ObjectKind::Framebuffer => if_used(&mut lock(&shared.framebuffers), name).map(act),
            ObjectKind::VertexArray => if_used(&mut self.vertex_arrays.objects, name).map(act),
            ObjectKind::Shader | ObjectKind::Program => {
                let mut objects = lock(&shared.shaders);
                (objects.kind_of(name) == Some(kind)).then(|| act(&mut objects.names.labels))
            }
        };
        let Some(outcome) = outcome else {
            bail!(InvalidValue, call, "name is {name}, which is no {}", kind.gl_name())
        };
        Ok(outcome)
    }
}
