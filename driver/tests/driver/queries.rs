//! Calls that write to the program's memory. The cases are in `c/queries.c`.

use crate::support::{Outcome, cases, launch, program, succeed};

fn check(case: &str) -> Outcome {
    succeed(launch(&[], program("queries", &["-lOSMesa", "-lGLU"])).arg(case))
}

cases! { check:
    strings_outlive_their_context,
    enable_also_switches_arrays,
    get_writes_only_its_values,
    records_reach_the_programs_buffers,
    glu_draws_a_nurbs_surface,
}
