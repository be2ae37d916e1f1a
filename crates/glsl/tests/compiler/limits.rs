//! Shaders at the limits work, and those past them are refused, on a thread with a small stack.

use gouraud_glsl::{Log, Options, Program, Stage, compile, limits, link};

use crate::{assert_refused, check_printed, position};

fn on_small_stack(source: &str) -> Result<(Program, [f32; 4]), Log> {
    let build = || {
        let shader = compile(Stage::Vertex, &format!("#version 120\n{source}"), &Options::default())?;
        let position = position(&link(&[&shader], &[])?, [1.0; 4]);
        Ok((link(&[&shader], &[])?, position))
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    std::thread::scope(|scope| thread.spawn_scoped(scope, build).unwrap().join().unwrap())
}

fn main_with(statements: &str) -> String {
    format!("void main() {{ float x = gl_Vertex.x; {statements} gl_Position = vec4(x); }}")
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

/// `f0` to `f<levels>`, each of which makes `calls` calls to the one before.
fn call_tree(levels: usize, calls: usize) -> String {
    let function =
        |at| format!("float f{}(float x) {{ {} return x; }}", at + 1, format!("x = f{at}(x);").repeat(calls));
    format!(
        "float f0(float x) {{ return x + 1.0; }} {} {}",
        numbered(levels, function),
        main_with(&format!("x = f{levels}(x);"))
    )
}

#[test]
fn long_and_deep_shaders_within_the_limits_work() {
    let (nesting, control) = (limits::NESTING - 4, limits::CONTROL_NESTING);
    for (source, expected) in [
        (main_with(&format!("x = x{};", " + x".repeat(5000))), 5001.0),
        (main_with(&format!("x = {}x{};", "(".repeat(nesting), ")".repeat(nesting))), 1.0),
        (main_with(&format!("{} x++;", "if (true)".repeat(nesting))), 2.0),
        (main_with(&format!("{} x++;", "if (x > 0.0)".repeat(control))), 2.0),
        (main_with(&format!("{} x = 0.0;", "while (x > 0.0)".repeat(control - 1))), 0.0),
        (
            main_with(&format!(
                "{} x = 0.0;",
                numbered(500, |at| format!("if (x * 400.0 == {at}.0) x = {at}.0; else "))
            )),
            400.0,
        ),
        (call_tree(200, 1), 2.0),
        (call_tree(10, 2), 1025.0),
    ] {
        let (program, position) = on_small_stack(&source).unwrap();
        assert_eq!(position, [expected; 4]);
        // naga recurses, and takes much stack when it is not optimised.
        let thread = std::thread::Builder::new().stack_size(32 << 20);
        thread.spawn(move || check_printed(&program).unwrap()).unwrap().join().unwrap();
    }
}

#[test]
fn overlapping_copies_of_a_uniform_stay_cheap() {
    let pair = |level: usize, at: usize| {
        format!("float c{}_{at} = float[](c{level}_{at}, c{level}_{})[i];", level + 1, at + 1)
    };
    let copies = numbered(40, |at| format!("float c0_{at} = u[{at}];"))
        + &numbered(39, |level| numbered(39 - level, |at| pair(level, at)));
    let source = format!(
        "uniform float u[] = float[](0{}); {}",
        numbered(39, |at| format!(", {}", at + 1)),
        main_with(&format!("int i = int(x); {copies} x = c39_0;"))
    );
    assert_eq!(on_small_stack(&source).unwrap().1, [39.0; 4]);
}

#[test]
fn shaders_past_the_limits_are_refused() {
    let deep = |text: &str| text.repeat(20_000);
    let doubling = numbered(40, |at| format!("#define M{} M{at} M{at}\n", at + 1));
    let structures = numbered(40, |at| format!("struct S{} {{ S{at} s; }};", at + 1));
    for (source, cause) in [
        (" ".repeat(limits::SOURCE_BYTES), "the source has"),
        ("x".repeat(limits::TOKEN_BYTES + 1), "too long"),
        (format!("uniform float {};", "x".repeat(limits::GLOBAL_NAME_BYTES + 1)), "too long"),
        (format!("{doubling} M40"), "too much text"),
        (format!("#define F(x) x\n{}{}", "F(".repeat(200), ")".repeat(200)), "nested too deeply"),
        (format!("#if {}", deep("(")), "nested too deeply"),
        (main_with(&deep("(")), "nested too deeply"),
        (main_with(&deep("- ")), "nested too deeply"),
        (main_with(&deep("x = ")), "nested too deeply"),
        (main_with(&deep("true ? x : ")), "nested too deeply"),
        (main_with(&deep("{")), "nested too deeply"),
        (main_with(&deep("do ")), "nested too deeply"),
        (main_with(&deep("if (x > 0.0); else if (x < 0.0)")), "nested too deeply"),
        (deep("struct {"), "nested too deeply"),
        (format!("float a[{}", deep("float[")), "nested too deeply"),
        (format!("struct S0 {{ int i; }}; {structures}"), "nested too deeply"),
        (main_with(&format!("{} x++;", "if (x > 0.0)".repeat(limits::CONTROL_NESTING + 1))), "nested too deeply"),
        (call_tree(limits::CALL_NESTING, 1), "nested too deeply"),
        ("float a[2147483647];".into(), "too large"),
        ("struct S { mat4 m[1000]; }; S s[2000000000];".into(), "too large"),
        ("float a[]; float b = a[1000000];".into(), "out of range"),
        (main_with(&format!("float a[4096], b[4096]; {}", deep("a = b;"))), "too long"),
        (call_tree(64, 2), "too long"),
        (main_with(&"x += x * x;".repeat(17_000)), "operations once"),
        (main_with("float a[4000], b[4000]; int i = int(x); x = a[i] + b[i];"), "indexes arrays"),
        (format!("uniform vec4 u[1025]; {}", main_with("x = u[0].x;")), "components of uniforms"),
        (format!("uniform float u[4096]; {}", main_with("x = u[0] * gl_NormalScale;")), "too many uniforms"),
        (format!("uniform sampler1D s[17]; {}", main_with("x = texture1D(s[int(x)], x).x;")), "17 samplers"),
    ] {
        assert_refused(on_small_stack(&source), cause);
    }
}
