//! Turns a display list's Begin/End blocks into meshes.

use super::lists::{Command, List};
use crate::geometry::{ListedMaterials, MaterialValues, Mesh, MeshBuilder, RowLayout};
use crate::memory::has_room;
use crate::state::{Attributes, Row, Vertex};
use crate::{MaterialParam, Primitive};
use std::sync::Arc;

/// A mesh, and what else the calls that it stands for would do.
pub(crate) struct Blocks {
    pub mesh: Arc<Mesh>,
    /// Between another Begin and End, a rectangle adds no vertices, as a block does.
    pub are_rects: bool,
    /// What all its vertices have.
    pub constant_materials: MaterialValues,
    /// What it leaves current.
    pub last_attributes: Attributes,
    pub last_values: Vertex,
    pub last_materials: MaterialValues,
}

/// The current values as far as the list itself decides them.
#[derive(Clone, Copy)]
struct Known {
    attributes: Attributes,
    values: Vertex,
    materials: ListedMaterials,
}

impl Known {
    fn nothing() -> Self {
        Self { attributes: Attributes::NONE, values: Vertex::INITIAL, materials: ListedMaterials::default() }
    }

    fn can_follow(command: &Command) -> bool {
        matches!(*command, Command::Attribute(..))
            || matches!(*command, Command::Material(_, param, _) if param != MaterialParam::ColorIndexes)
    }

    /// Returns false for a command that is no such value.
    fn follow(&mut self, command: &Command) -> bool {
        match *command {
            Command::Attribute(attribute, value) => {
                self.attributes = self.attributes.with(attribute, true);
                self.values.set(attribute, value);
            }
            Command::Material(face, param, value) if Self::can_follow(command) => {
                self.materials.set(face, param, value);
            }
            _ => return false,
        }
        true
    }
}

/// A Begin/End block that can join a mesh.
#[derive(Default)]
struct Block {
    /// With the rows of the given attributes.
    vertices: Vec<Row>,
    /// For each vertex, a place in `materials`.
    choices: Vec<u32>,
    materials: Vec<ListedMaterials>,
    given: Attributes,
    sets_materials: bool,
}

impl Block {
    /// Reads the commands after a Begin, and returns how many there are with the End, and what is known then.
    /// `None` if the block has to run call by call: it holds other calls, does not end here, or gives a value to
    /// only its later vertices.
    fn read(&mut self, commands: &[Command], mut known: Known) -> Option<(usize, Known)> {
        self.vertices.clear();
        self.choices.clear();
        self.materials.clear();
        self.sets_materials = false;
        let (mut given, mut has_new_materials) = (None, true);
        for (place, command) in commands.iter().enumerate() {
            let now = (known.attributes, known.materials.given);
            match *command {
                Command::Vertex(position) if *given.get_or_insert(now) == now => {
                    if std::mem::take(&mut has_new_materials) {
                        self.materials.push(known.materials);
                    }
                    self.vertices.push(position);
                    self.vertices
                        .extend(RowLayout::of(known.attributes).iter().skip(1).map(|row| known.values.rows()[row]));
                    self.choices.push(self.materials.len() as u32 - 1);
                }
                Command::End => {
                    self.given = given?.0;
                    return Some((place + 1, known));
                }
                _ if known.follow(command) => {
                    has_new_materials |= matches!(command, Command::Material(..));
                    self.sets_materials |= matches!(command, Command::Material(..));
                }
                _ => break,
            }
            if self.choices.len() > MeshBuilder::LONGEST_BLOCK {
                break;
            }
        }
        None
    }
}

/// Whether materials change so often that those between blocks should join the mesh too. Otherwise each ends it,
/// which keeps vertices small.
fn is_dense_with_materials(commands: &[Command]) -> bool {
    let count = |is_counted: fn(&Command) -> bool| commands.iter().filter(|command| is_counted(command)).count();
    let materials = count(|command| matches!(command, Command::Material(..)));
    materials >= 128 && count(|command| matches!(command, Command::Vertex(_))) < 16 * materials
}

/// The mesh being built. `sets_materials` says that it has swallowed a `glMaterial`.
struct Open {
    builder: MeshBuilder,
    sets_materials: bool,
    are_rects: bool,
}

impl Open {
    fn finish(self, last: &Known) -> Command {
        let (mesh, constant_materials) = self.builder.finish();
        let last_materials = last.materials.parts().filter(|_| self.sets_materials).collect();
        let (last_attributes, last_values) = (last.attributes, last.values);
        Command::Blocks(Box::new(Blocks {
            mesh,
            are_rects: self.are_rects,
            constant_materials,
            last_attributes,
            last_values,
            last_materials,
        }))
    }
}

pub(crate) fn compile_geometry(commands: List) -> List {
    // Where a command becomes a long vertex of a mesh, and its indices. Without that room the list runs call by call.
    if !has_room(commands.len().saturating_mul(256)) {
        return commands;
    }
    let is_dense = is_dense_with_materials(&commands);
    let (mut compiled, mut known, mut open, mut block) = (Vec::new(), Known::nothing(), None::<Open>, Block::default());
    let mut commands = commands.into_iter();
    while let Some(command) = commands.next() {
        let is_material = matches!(command, Command::Material(..));
        let (read, are_rects) = match command {
            Command::Begin(mode) => {
                (block.read(commands.as_slice(), known).map(|(length, after)| (mode, length, after)), false)
            }
            Command::Rect(corners) => {
                (block.read(&Command::rest_of_rect(corners), known).map(|_| (Primitive::Polygon, 0, known)), true)
            }
            _ => (None, false),
        };
        if let Some((mode, length, after)) = read {
            let carries_materials =
                is_dense || block.sets_materials || open.as_ref().is_some_and(|it| it.sets_materials);
            let materials = if carries_materials { &block.materials[..] } else { &[ListedMaterials::default()] };
            let unfit = open.take_if(|open| {
                open.are_rects != are_rects || !open.builder.accepts(mode, block.given, materials[0].given)
            });
            compiled.extend(unfit.map(|open| open.finish(&known)));
            let open = open.get_or_insert_with(|| Open {
                builder: MeshBuilder::new(block.given),
                sets_materials: false,
                are_rects,
            });
            open.builder.add_block(mode, &block.vertices, &block.choices, materials);
            open.sets_materials |= block.sets_materials;
            known = after;
            commands.by_ref().take(length).for_each(drop);
            continue;
        }
        let is_swallowed = Known::can_follow(&command) && (!is_material || is_dense);
        compiled.extend(open.take_if(|_| !is_swallowed).map(|open| open.finish(&known)));
        if !known.follow(&command) && (known.attributes, known.materials.given) != (Attributes::NONE, 0) {
            known = Known::nothing();
        }
        match &mut open {
            Some(open) => open.sets_materials |= is_material,
            None => compiled.push(command),
        }
    }
    compiled.extend(open.map(|open| open.finish(&known)));
    compiled.shrink_to_fit();
    compiled
}
