//! Calls that read or write images in the program's memory. The cases are in `c/pixels.c`.

use crate::support::{Outcome, cases, launch, limited, program, succeed};
use std::path::PathBuf;

fn pixels() -> PathBuf {
    program("pixels", &["-lOSMesa"])
}

fn check(case: &str) -> Outcome {
    succeed(launch(&[], pixels()).arg(case))
}

cases! { check:
    calls_end_at_their_last_pixel,
    refused_calls_touch_nothing,
}

#[test]
fn formats_and_storage_unpack_within_1_of_mesa() {
    let (ours, mesa) = (check("print_conversions").stdout, succeed(limited(pixels()).arg("print_conversions")).stdout);
    assert!(ours.starts_with("Gouraud") && !mesa.starts_with("Gouraud"));
    assert_eq!([&ours, &mesa].map(|text| text.lines().count()), [1 + 12 + 11 * 6; 2]);
    for (ours, mesa) in ours.lines().zip(mesa.lines()).skip(1) {
        let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<u32>>();
        assert!(numbers(ours).into_iter().zip(numbers(mesa)).all(|(a, b)| a.abs_diff(b) <= 1), "\n{ours}\n{mesa}");
    }
}
