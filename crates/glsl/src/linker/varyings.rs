//! Matches the varyings of two stages, and packs those that are read.

use rustc_hash::FxHashMap;

use super::liveness::Usage;
use super::symbols::Symbols;
use crate::FragmentInput;
use crate::ir::{Code, Node, Op, Port, Shape, Storage};
use crate::limits::VARYING_SLOTS;
use crate::log::{Error, Result};
use crate::types::Type;

/// For each of the fragment stage's active varyings, the index of the vertex stage's. Both get the same type.
pub fn pair(vertex: &mut Symbols, fragment: &mut Symbols) -> Result<FxHashMap<usize, usize>> {
    let outputs = vertex.globals.iter().enumerate().filter(|(_, global)| global.variable.storage == Storage::Varying);
    let outputs: FxHashMap<_, _> = outputs.map(|(index, global)| (global.variable.name.clone(), index)).collect();
    let all_invariant = vertex.modules.iter().any(|module| module.all_invariant);
    let mut pairs = FxHashMap::default();
    for (index, global) in fragment.globals.iter_mut().enumerate() {
        let input = &mut global.variable;
        if input.storage != Storage::Varying {
            continue;
        }
        let name = &input.name;
        let Some(&source) = outputs.get(name) else {
            if global.read {
                return Err(Error::link(format!("the varying `{name}` is read; expected it in the vertex stage too")));
            }
            continue;
        };
        let output = &mut vertex.globals[source].variable;
        let needed = input.used_length.max(output.used_length).max(1);
        let ty = match (&output.ty, &input.ty) {
            (Type::Array(a, x), Type::Array(b, y)) if a == b && (x.is_none() || y.is_none()) => {
                Some(x.or(*y).unwrap_or(needed))
                    .filter(|&length| length >= needed)
                    .map(|length| Type::Array(a.clone(), Some(length)))
            }
            (a, b) => (a == b).then(|| a.clone()),
        };
        let Some(ty) = ty else {
            let (a, b) = (output.sized_type(), input.sized_type());
            return Err(Error::link(format!(
                "the varying `{name}` is `{a}`, then `{b}`; expected one type in both stages"
            )));
        };
        if input.invariant != output.invariant && !all_invariant {
            return Err(Error::link(format!(
                "the varying `{name}` is invariant in one stage; expected both or neither"
            )));
        }
        if global.read && !output.written {
            return Err(Error::link(format!("the varying `{name}` is read; expected the vertex stage to write it")));
        }
        input.centroid |= output.centroid;
        (output.ty, output.centroid) = (ty.clone(), input.centroid);
        input.ty = ty;
        pairs.insert(index, source);
    }
    Ok(pairs)
}

/// The rows of varyings that a fragment stage reads, one after another with no gap. Centroid ones start a new slot.
pub struct Packing {
    /// Each row, with its variable's index among the globals.
    pub rows: Vec<(usize, u32)>,
    /// A bit for each slot of centroid varyings.
    pub centroid_slots: u32,
}

/// Makes the fragment stage read its varyings from their slots.
pub fn pack(symbols: &Symbols, code: &mut Code, usage: &Usage) -> Result<Packing> {
    let mut read = Vec::new();
    for (id, node) in code.nodes.iter().enumerate().filter(|(id, _)| usage.values[*id]) {
        if let Op::Varying(index, row) = node.op {
            // Whole slots and pairs go first, so that few vectors lie across two slots.
            let order = [2, 1, 3, 0][usize::from(node.shape.size) - 1];
            read.push((symbols.globals[index].variable.centroid, order, index, row, id));
        }
    }
    read.sort_unstable();
    let first_slot = code.nodes.len();
    let slot = |at| Node { shape: Shape::float(4), op: Op::Input(Port::FragmentIn(FragmentInput::Varying(at))) };
    code.nodes.extend((0..VARYING_SLOTS as u8).map(slot));
    let (mut packing, mut next) = (Packing { rows: Vec::new(), centroid_slots: 0 }, 0usize);
    for (centroid, _, index, row, id) in read {
        if centroid && packing.centroid_slots == 0 {
            next = next.next_multiple_of(4);
        }
        let components = next..next + usize::from(code.nodes[id].shape.size);
        next = components.end;
        check_slots(next.div_ceil(4))?;
        components.clone().for_each(|at| packing.centroid_slots |= u32::from(centroid) << (at / 4));
        code.nodes[id].op = Op::Compose(components.map(|at| (first_slot + at / 4, (at % 4) as u8)).collect());
        packing.rows.push((index, row));
    }
    Ok(packing)
}

pub fn check_slots(slots: usize) -> Result<()> {
    if slots > VARYING_SLOTS as usize {
        let expected = format!("at most {VARYING_SLOTS} vectors of four floats, built-in ones included");
        return Err(Error::link(format!("the fragment stage reads too many varyings; expected {expected}")));
    }
    Ok(())
}
