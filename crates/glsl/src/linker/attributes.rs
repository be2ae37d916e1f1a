//! Gives locations to attributes.

use super::inline::Placement;
use super::symbols::Symbols;
use crate::ir::{Port, Storage};
use crate::limits::VERTEX_ATTRIBUTES;
use crate::log::{Error, Result};
use crate::{Attribute, VertexInput};

/// The active attributes. Their locations are also noted in `placement`.
pub fn place(symbols: &Symbols, bindings: &[(&str, u32)], placement: &mut Placement) -> Result<Vec<Attribute>> {
    let mut active = Vec::new();
    // Location 0 is another name for `gl_Vertex`.
    let mut taken = 0u32;
    for (index, global) in symbols.globals.iter().enumerate().filter(|(_, global)| global.read) {
        let name = global.variable.name.clone();
        match global.variable.storage {
            Storage::Port(Port::VertexIn(VertexInput::FixedPosition)) => continue,
            Storage::Port(Port::VertexIn(input)) => taken |= u32::from(input == VertexInput::Vertex),
            Storage::Attribute => {}
            _ => continue,
        }
        let location = bindings.iter().rfind(|binding| binding.0 == name).map(|binding| binding.1);
        let is_generic = global.variable.storage == Storage::Attribute;
        let attribute =
            Attribute { name, ty: global.variable.ty.basic_at(0), location: location.filter(|_| is_generic) };
        active.push((is_generic.then_some(index), attribute));
    }
    // The bound ones go first, then the widest, since a matrix needs its locations in a row.
    let mut generic: Vec<_> = active.iter_mut().filter_map(|(index, attribute)| Some(((*index)?, attribute))).collect();
    generic.sort_by_key(|(_, attribute)| (attribute.location.is_none(), u32::MAX - attribute.ty.columns()));
    for (index, attribute) in generic {
        let columns = attribute.ty.columns();
        let (last, mask) = (VERTEX_ATTRIBUTES - columns, (1 << columns) - 1);
        let location = attribute.location.or_else(|| (0..=last).find(|at| taken & mask << at == 0));
        let Some(location) = location.filter(|&location| location <= last) else {
            let (name, expected) = (&attribute.name, format!("it to fit in the first {VERTEX_ATTRIBUTES} locations"));
            return Err(Error::link(format!("there is no room for the attribute `{name}`; expected {expected}")));
        };
        taken |= mask << location;
        attribute.location = Some(location);
        placement.positions.insert(index, location);
    }
    Ok(active.into_iter().map(|(_, attribute)| attribute).collect())
}
