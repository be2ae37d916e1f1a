//! Random sequences with a right answer. Each seed becomes a C program that changes buffers, textures, lists,
//! attachments and state between draws. It runs on Gouraud and on Mesa, and all that it reads back must agree.
//!
//! The programs keep to what the specification pins down, so every pixel counts, unless a line passes so close to a
//! tie there that Mesa's own picture changes when the line is nudged.

mod buffers;
mod draws;
mod images;
mod script;
mod state;

use crate::support::*;
use script::{Plan, Script};
use std::cell::LazyCell;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What the program read back, or why it failed.
fn results(command: &mut Command, renderer: &str, folder: &Path) -> Result<Vec<u8>, String> {
    let file = folder.join(renderer);
    let outcome = run(command.arg(&file));
    // The validation layer prints to standard output.
    let is_quiet = outcome.stdout.lines().count() == 1 && !outcome.stderr.contains("panicked");
    if outcome.status == Some(0) && outcome.stdout.contains(renderer) && is_quiet {
        Ok(std::fs::read(file).unwrap())
    } else {
        Err(format!("on {renderer}: {outcome:?}"))
    }
}

/// The first place where Gouraud differs from Mesa.
fn difference(script: &Script, tuning: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let (folder, program) = (folder.path(), folder.path().join("program"));
    std::fs::write(folder.join("program.c"), script.source()).unwrap();
    succeed(Command::new("cc").args(["program.c", "-o", "program", "-lEGL", "-lGL"]).current_dir(folder));

    let on_mesa = |nudge| {
        let mut command = limited(&program);
        command.envs([("GALLIUM_DRIVER", "llvmpipe"), ("LIBGL_ALWAYS_SOFTWARE", "1"), ("NUDGE", nudge)]);
        results(&mut command, "llvmpipe", folder).unwrap_or_else(|error| panic!("{error}\n{}", script.calls()))
    };
    let mesa = on_mesa("0 0");
    let nudged = LazyCell::new(|| ["1 1", "1 -1", "-1 1", "-1 -1"].map(on_mesa));
    let ours = match results(launch(&[], &program).env("GOURAUD_TUNING", tuning), "Gouraud", folder) {
        Ok(ours) => ours,
        Err(error) => return Some(error),
    };
    assert_eq!(ours.len(), mesa.len());

    let mut end = 0;
    script.looks.iter().find_map(|look| {
        let start = end;
        end += look.bytes;
        let pixel = |at: usize| start + at * look.pixel_bytes..start + (at + 1) * look.pixel_bytes;
        let differs = |other: &[u8], at| pixel(at).any(|byte| other[byte].abs_diff(mesa[byte]) > look.tolerance);
        let is_wrong = |&at: &usize| differs(&ours, at) && !nudged.iter().any(|nudged| differs(nudged, at));
        let wrong: Vec<_> = (0..look.bytes / look.pixel_bytes).filter(is_wrong).collect();
        let &at = wrong.first()?;
        let (name, count, x, y) = (&look.name, wrong.len(), at % look.width, at / look.width);
        let (ours, mesa) = (&ours[pixel(at)], &mesa[pixel(at)]);
        Some(format!("{name} differs in {count} places. At ({x}, {y}) it has {ours:?}, for Mesa's {mesa:?}"))
    })
}

/// Drops ever smaller runs of steps, and then makes the rest small, for as long as the plan still fails.
fn shrink(mut plan: Plan, fails: impl Fn(&Plan) -> bool) -> Plan {
    let mut length = plan.steps.len().div_ceil(2);
    loop {
        let before = plan.steps.len();
        for start in (0..before).step_by(length.max(1)).rev() {
            let mut shorter = plan.clone();
            shorter.steps.drain(start..(start + length).min(plan.steps.len()));
            if fails(&shorter) {
                plan = shorter;
            }
        }
        if length <= 1 && plan.steps.len() == before {
            break;
        }
        length = length.div_ceil(2);
    }
    let smaller = buffers::VERTEX_COUNTS.iter().map(|&most_vertices| Plan { most_vertices, ..plan.clone() });
    smaller.take_while(|smaller| smaller.most_vertices < plan.most_vertices).find(fails).unwrap_or(plan)
}

/// Runs these seeds, or those that `GOURAUD_SEEDS=FIRST..END` names.
fn compare(seeds: Range<u64>, contexts: usize) {
    let mut failed = Vec::new();
    for seed in crate::sequences::chosen_seeds(seeds) {
        let tuning = ["software", "hardware"][(seed / 2 % 2) as usize];
        let difference = |plan: &Plan| difference(&plan.write(), tuning);
        let plan = Plan::new(seed, contexts);
        let Some(first) = difference(&plan) else { continue };
        println!("seed {seed}, with GOURAUD_TUNING={tuning}: {first}");

        let plan = shrink(plan, |plan| difference(plan).is_some());
        let (script, last) = (plan.write(), difference(&plan).unwrap_or("it does not fail every time".into()));
        let file = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("differential-{contexts}-{seed}.c"));
        std::fs::write(&file, script.source()).unwrap();
        println!(
            "{}\nAfter these {} steps, {last}. The program is {}\n",
            script.calls(),
            plan.steps.len(),
            file.display()
        );
        failed.push(seed);
    }
    assert!(failed.is_empty(), "seeds {failed:?} differ from Mesa");
}

#[test]
fn one_context_matches_mesa() {
    compare(0..4, 1);
}

#[test]
fn two_contexts_match_mesa() {
    compare(4..8, 2);
}

#[test]
fn shrinking_keeps_only_the_steps_that_matter() {
    let plan = Plan::new(0, 1);
    let needed = [plan.steps[3].seed, plan.steps[70].seed];
    let seeds = |plan: &Plan| plan.steps.iter().map(|step| step.seed).collect::<Vec<_>>();
    let shrunk = shrink(plan, |plan| needed.iter().all(|seed| seeds(plan).contains(seed)));
    assert_eq!(seeds(&shrunk), needed);
}
