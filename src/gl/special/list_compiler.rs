//! Turns a display list's Begin/End blocks into meshes.

use super::lists::{Command, List};
use crate::memory::has_room;
use crate::record::MeshBuilder;
use crate::state::{Attributes, Vertex};
use std::sync::Arc;

/// The current values as far as the list itself decides them.
#[derive(Clone, Copy)]
struct Known {
    attributes: Attributes,
    values: Vertex,
}

impl Known {
    const NOTHING: Self = Self { attributes: Attributes::NONE, values: Vertex::INITIAL };
}

/// A Begin/End block that can join a mesh.
struct Block {
    /// The commands after Begin, End included.
    length: usize,
    given: Attributes,
    after: Known,
}

/// Reads the commands after a Begin into `vertices`. `None` if the block has to run call by call: it
/// holds other calls, does not end here, or gives an attribute to only its later vertices.
fn read_block(commands: &[Command], mut known: Known, vertices: &mut Vec<Vertex>) -> Option<Block> {
    vertices.clear();
    let mut given = None;
    for (place, command) in commands.iter().enumerate() {
        match *command {
            Command::Attribute(attribute, value) => {
                known.attributes = known.attributes.with(attribute, true);
                known.values.set(attribute, value);
            }
            Command::Vertex(position) if *given.get_or_insert(known.attributes) == known.attributes => {
                vertices.push(Vertex { position, ..known.values });
            }
            Command::End => return Some(Block { length: place + 1, given: given?, after: known }),
            _ => break,
        }
        if vertices.len() > MeshBuilder::LONGEST_BLOCK {
            break;
        }
    }
    None
}

pub(crate) fn compile_geometry(commands: List) -> List {
    // Where a command becomes a whole vertex of a mesh, and its indices. Without that room the list runs call by call.
    if !has_room(commands.len().saturating_mul(size_of::<Vertex>() + 64)) {
        return commands;
    }
    let mut compiled = Vec::new();
    let (mut known, mut mesh, mut vertices) = (Known::NOTHING, None::<MeshBuilder>, Vec::new());
    let finished = |mesh: MeshBuilder| Command::Mesh(Arc::new(mesh.finish()));
    let mut commands = commands.into_iter();
    while let Some(command) = commands.next() {
        if let Command::Begin(mode) = command
            && let Some(block) = read_block(commands.as_slice(), known, &mut vertices)
        {
            compiled.extend(mesh.take_if(|mesh| !mesh.accepts(mode, block.given)).map(finished));
            mesh.get_or_insert_with(|| MeshBuilder::new(block.given)).add_block(mode, &vertices);
            known = block.after;
            commands.nth(block.length - 1);
        } else if let Command::Attribute(attribute, value) = command {
            known.attributes = known.attributes.with(attribute, true);
            known.values.set(attribute, value);
            compiled.extend(mesh.is_none().then_some(command));
        } else {
            compiled.extend(mesh.take().map(finished));
            compiled.push(command);
            known = Known::NOTHING;
        }
        if let Some(mesh) = &mut mesh {
            mesh.leave(known.attributes, &known.values);
        }
    }
    compiled.extend(mesh.map(finished));
    compiled.shrink_to_fit();
    compiled
}
