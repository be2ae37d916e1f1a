//! The vertex and instance indexes must count from a draw's first vertex and instance on every back end.
//!
//! DX12 counts them from zero. naga adds the first one to each read in an entry point: not at all if only a called
//! function reads the index from a struct, and twice if a `let` names it. Metal counts as WebGPU does.

use super::*;

/// Each index's name in HLSL and in MSL, and what naga's HLSL adds to it.
const INDEXES: [(&str, &str, &str); 2] = [
    ("SV_VertexID", " [[vertex_id]]", "(_NagaConstants.first_vertex + "),
    ("SV_InstanceID", " [[instance_id]]", "(_NagaConstants.first_instance + "),
];

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty())
}

/// What is wrong with the indexes in the translations of `wgsl`, which has one vertex stage.
fn faults(wgsl: &str) -> Vec<String> {
    let (module, info) = validate(wgsl);
    let options = hlsl::Options { special_constants_binding: Some(Default::default()), ..Default::default() };
    let mut hlsl = String::new();
    hlsl::Writer::new(&mut hlsl, &options, &Default::default()).write(&module, &info, None).unwrap();
    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (msl, _) = msl::write_string(&module, &info, &options, &Default::default()).unwrap();

    let mut faults = Vec::new();
    for (semantic, attribute, addition) in INDEXES.into_iter().filter(|index| hlsl.contains(index.0)) {
        if !hlsl.contains(addition) {
            faults.push(format!("{semantic} counts from zero: read it in the entry point"));
        }
        let sums = hlsl.lines().filter_map(|line| line.trim().strip_prefix("uint ")?.split_once(" = "));
        let mut sums = sums.filter(|(_, value)| value.starts_with(addition));
        if sums.any(|(name, _)| hlsl.contains(&format!("{addition}{name})"))) {
            faults.push(format!("{semantic} gets the first index twice: do not name it with `let`"));
        }
        let is_passed_on = |(before, after)| words(after).any(|word| Some(word) == words(before).next_back());
        if !msl.split_once(attribute).is_some_and(is_passed_on) {
            faults.push(format!("the MSL does not use{attribute}"));
        }
    }
    faults
}

#[test]
fn every_vertex_stage_counts_from_the_first_index() {
    let mut random = fastrand::Rng::with_seed(5);
    for sample in (0..24).map(|_| Sample::random(&mut random)) {
        assert_eq!(faults(&sample.sources()[0]), [""; 0], "{:?}", sample.key);
    }
    assert_eq!(faults(&blit(BlitShape::TO_COLORS)), [""; 0]);
}

#[test]
fn both_traps_are_noticed() {
    let with_body = |body: &str| {
        faults(&format!(
            "struct Input {{ @builtin(instance_index) index: u32 }}
            fn read(input: Input) -> u32 {{ return input.index; }}
            @vertex fn main(input: Input) -> @builtin(position) vec4f {{ {body} }}"
        ))
        .join("; ")
    };
    assert_eq!(with_body("return vec4f(f32(input.index));"), "");
    assert!(with_body("return vec4f(f32(read(input)));").contains("from zero"));
    assert!(with_body("let index = input.index; return vec4f(f32(index));").contains("twice"));
}
