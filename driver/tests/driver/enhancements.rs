//! `--per-pixel`, `--samples` and `--anisotropy`, and their variables.

use std::process::Command;

use crate::support::{Outcome, Xvfb, launch, program, run, succeed};

/// Which of the three show in what `c/enhancements.c` draws.
fn effects(command: &mut Command) -> ([bool; 3], Outcome) {
    let outcome = succeed(command.arg("in_a_window"));
    let reds: Vec<u8> = outcome.stdout.lines().map(|line| line.parse().unwrap()).collect();
    let [spot @ (10 | 214), edge @ (0 | 127 | 128), stripe @ (127 | 128 | 200..)] = reds[..] else {
        panic!("{reds:?}")
    };
    ([spot == 214, edge > 0, stripe > 128], outcome)
}

#[test]
fn each_option_and_its_variable_changes_one_thing() {
    let (server, program) = (Xvfb::start(), program("enhancements", &["-lGL", "-lX11"]));
    assert_eq!(effects(&mut server.launch(&[], &program)).0, [false; 3]);
    let options = [
        ("--per-pixel", "GOURAUD_PER_PIXEL", "1"),
        ("--samples=4", "GOURAUD_SAMPLES", "2"),
        ("--anisotropy=16", "GOURAUD_ANISOTROPY", "8"),
    ];
    for (place, (option, variable, value)) in options.into_iter().enumerate() {
        let expected = [0, 1, 2].map(|each| each == place);
        assert_eq!(effects(&mut server.launch(&[option], &program)).0, expected, "{option}");
        assert_eq!(effects(server.launch(&[], &program).env(variable, value)).0, expected, "{variable}");
    }
    // Behind the launcher's back, as with the Windows DLL.
    let (shown, outcome) = effects(server.launch(&[], "env").arg("GOURAUD_SAMPLES=3").arg(&program));
    outcome.assert_one_remark("accepted: 1, 2, 4");
    assert_eq!(shown, [false; 3]);
}

#[test]
fn a_value_out_of_range_is_refused_with_the_accepted_ones() {
    for (option, accepted) in [("--samples=8", "1, 2, 4"), ("--anisotropy=0", "1 to 16"), ("--anisotropy=x", "1 to 16")]
    {
        let outcome = run(&mut launch(&[option], "true"));
        assert!(outcome.status != Some(0) && outcome.stderr.contains(accepted), "{outcome:?}");
    }
    let outcome = run(launch(&[], "true").env("GOURAUD_PER_PIXEL", "yes"));
    outcome.assert_one_remark("accepted: 0, 1");
    assert_eq!(outcome.status, Some(125));
}
