//! No sequence of calls breaks the driver. `calls/` makes the sequences.

use crate::calls::registry::REGISTRY;
use crate::calls::{Afterwards, NOOP, Session, survive};
use crate::support::in_own_process;
use std::collections::BTreeSet;
use std::ops::Range;

/// The seeds that `GOURAUD_SEEDS=FIRST..END` names, or else the usual ones.
pub fn chosen_seeds(usual: Range<u64>) -> Range<u64> {
    let parse = |text: String| text.split_once("..").map(|(first, end)| first.parse().unwrap()..end.parse().unwrap());
    std::env::var("GOURAUD_SEEDS").ok().and_then(parse).unwrap_or(usual)
}

/// Runs a sequence for each of the chosen seeds.
pub fn run_seeds(seeds: Range<u64>, bytes: usize, afterwards: Afterwards, mut inspect: impl FnMut(Session)) {
    for seed in chosen_seeds(seeds) {
        println!("seed {seed}");
        let mut input = vec![0; bytes];
        fastrand::Rng::with_seed(seed).fill(&mut input);
        inspect(survive(&input, afterwards));
    }
}

#[test]
fn any_sequence_passes_validation_at_1_5() {
    in_own_process(&[&NOOP[..], &[("GOURAUD_GL", "1.5")]].concat(), || {
        run_seeds(50..60, 4096, Afterwards::Accepts, drop)
    });
}

#[test]
fn any_sequence_passes_validation() {
    in_own_process(&[&NOOP[..], &[("GOURAUD_GL", "2.1")]].concat(), || {
        let mut accepted = BTreeSet::new();
        run_seeds(0..40, 4096, Afterwards::Accepts, |session| {
            accepted.extend(session.made.iter().filter(|made| made.succeeded).map(|made| &made.command.name));
        });
        // Sequences that GL refuses throughout would prove nothing.
        let is_untried =
            |family: &&Vec<usize>| !family.iter().any(|&it| accepted.contains(&REGISTRY.commands[it].name));
        let untried: Vec<_> =
            REGISTRY.families.iter().filter(|(_, family)| is_untried(family)).map(|it| it.0).collect();
        println!("{} of {} entry points succeeded; none of {untried:?}", accepted.len(), REGISTRY.commands.len());
        assert!(std::env::var_os("GOURAUD_SEEDS").is_some() || untried.len() < REGISTRY.families.len() / 6);
    });
}

#[test]
fn a_context_still_draws_after_any_sequence() {
    in_own_process(&[("GOURAUD_GL", "2.1")], || run_seeds(100..106, 1024, Afterwards::Draws, drop));
}
