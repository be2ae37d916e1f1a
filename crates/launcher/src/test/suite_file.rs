//! Reads a suite. `docs/render-tests.md` describes the file.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};

use gouraud_settings::enhancements::{ANISOTROPY, SAMPLES};
use gouraud_settings::input::Action;
use gouraud_settings::version;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::settings::{Settings, parse_timeout};
use super::suite_text;
use crate::comparison::{parse_share, parse_tolerance};

const SETTINGS: &str =
    "frame, tolerance, share, mask, input, timeout, env, gl, debug, per_pixel, samples, anisotropy, cpu";

type Variables = BTreeMap<String, String>;
type Value<'a> = Spanned<DeValue<'a>>;

pub(super) struct Test {
    pub name: String,
    pub command: Vec<String>,
    /// From the suite's folder.
    pub reference: PathBuf,
    /// Its own come before the settings, and those before the suite's.
    pub variables: Variables,
    pub default_variables: Variables,
    pub settings: Settings,
}

/// Where in the text, and what.
struct Mistake(Range<usize>, String);

type Result<T> = std::result::Result<T, Mistake>;

fn mistake<T, U>(place: &Spanned<T>, what: impl Display) -> Result<U> {
    Err(Mistake(place.span(), what.to_string()))
}

/// `given` comes before the file's defaults, and after a test's own settings.
pub(super) fn read(path: &Path, given: &Settings) -> std::result::Result<Vec<Test>, String> {
    let text = suite_text::read(path)?;
    let parsed = DeTable::parse(&text).map_err(|error| {
        let place = error.span().unwrap_or(0..0);
        Mistake(place.clone(), suite_text::cause(&text, place).unwrap_or_else(|| error.message().to_owned()))
    });
    match parsed.and_then(|file| tests_of(file.get_ref(), given)) {
        Ok(tests) if tests.is_empty() => Err(format!("{} has no [[test]]", path.display())),
        Ok(tests) => Ok(tests),
        Err(Mistake(place, what)) => {
            Err(format!("{}, line {}: {what}", path.display(), suite_text::line_at(text.as_bytes(), place.start)))
        }
    }
}

fn tests_of(file: &DeTable, given: &Settings) -> Result<Vec<Test>> {
    if let Some(key) = file.keys().find(|key| !["defaults", "test"].contains(&&**key.get_ref())) {
        return mistake(key, format!("unknown field `{key}`; a suite has [defaults] and [[test]]"));
    }
    let defaults = file.get("defaults").map(|defaults| settings_of(table(defaults, "write [defaults]")?, &[]));
    let (defaults, default_variables) = defaults.transpose()?.unwrap_or_default();
    let (usual, mut tests) = (given.clone().or(&defaults), Vec::<Test>::new());
    for entry in
        file.get("test").map(|tests| list(tests, "each test starts with [[test]]")).transpose()?.unwrap_or_default()
    {
        let fields = table(entry, "each test starts with [[test]]")?;
        let (settings, variables) = settings_of(fields, &["name", "command", "reference"])?;
        let field = |key| fields.get(key).map_or_else(|| mistake(entry, format!("missing field `{key}`")), Ok);
        let (name, command, reference) = (field("name")?, field("command")?, field("reference")?);
        let words = list(command, r#"a command is a list of words, as in ["glxgears", "-info"]"#)?;
        let test = Test {
            name: text(name)?,
            command: words.iter().map(text).collect::<Result<_>>()?,
            reference: text(reference)?.into(),
            variables,
            default_variables: default_variables.clone(),
            settings: settings.or(&usual),
        };
        if test.name.is_empty() || tests.iter().any(|other| other.name == test.name) {
            return mistake(name, "each test needs a name of its own");
        }
        if test.command.is_empty() {
            return mistake(command, "the command needs a program");
        }
        if test.reference.file_name().is_none() {
            return mistake(reference, "the reference needs the name of a file");
        }
        tests.push(test);
    }
    Ok(tests)
}

/// What `[defaults]` and a test have in common. `others` are the further keys that this table may have.
fn settings_of(fields: &DeTable, others: &[&str]) -> Result<(Settings, Variables)> {
    let (mut settings, mut variables) = (Settings::default(), Variables::new());
    for (key, value) in fields {
        match &**key.get_ref() {
            "frame" | "frames" => settings.frame = Some(parse(value, str::parse)?),
            "tolerance" => settings.tolerance = Some(parse(value, parse_tolerance)?),
            "share" => settings.share = Some(parse(value, parse_share)?),
            "timeout" => settings.timeout = Some(parse(value, parse_timeout)?),
            "mask" | "masks" => {
                let masks = list(value, "masks are a list, as in [[0, 0, 100, 20]]")?;
                let is_one = masks.first().is_some_and(|first| !first.get_ref().is_array());
                let masks = if is_one { std::slice::from_ref(value) } else { masks };
                settings.mask = Some(masks.iter().map(|mask| parse(mask, str::parse)).collect::<Result<_>>()?);
            }
            "input" => settings.input = Some(list(value, INPUT_EXAMPLE)?.iter().map(action).collect::<Result<_>>()?),
            "gl" => settings.driver.gl = Some(parse(value, version::parse)?),
            "debug" => settings.driver.debug = Some(switch(value)?),
            "per_pixel" | "per-pixel" => settings.driver.per_pixel = Some(switch(value)?),
            "samples" => settings.driver.samples = Some(parse(value, |text| SAMPLES.parse(text))?),
            "anisotropy" => settings.driver.anisotropy = Some(parse(value, |text| ANISOTROPY.parse(text))?),
            "cpu" => settings.driver.cpu = Some(switch(value)?),
            "env" => {
                let pairs = table(value, r#"env is a table, as in { NAME = "value" }"#)?.iter();
                variables = pairs.map(|(name, value)| Ok((name.to_string(), text(value)?))).collect::<Result<_>>()?;
            }
            other if others.contains(&other) => {}
            other => {
                return mistake(
                    key,
                    format!("unknown field `{other}`; accepted: {}", [others, &[SETTINGS]].concat().join(", ")),
                );
            }
        }
    }
    // The variable would not move a stored reference to another version, as the option does.
    if let Some(own) = fields.get("env").and_then(|variables| variables.get_ref().get(version::VARIABLE)) {
        settings.driver.gl = Some(parse(own, version::parse)?);
    }
    Ok((settings, variables))
}

const INPUT_EXAMPLE: &str =
    r#"input is a list, as in [{ frame = 10, key = "Enter" }, { frame = 20, click = [320, 240] }]"#;

fn action(entry: &Value) -> Result<Action> {
    const FIELDS: [&str; 5] = ["frame", "hold", "key", "click", "button"];
    let fields = table(entry, INPUT_EXAMPLE)?;
    if let Some(key) = fields.keys().find(|key| !FIELDS.contains(&&**key.get_ref())) {
        return mistake(key, format!("unknown field `{key}`; accepted: {}", FIELDS.join(", ")));
    }
    let [frame, hold, key, click, button] = FIELDS.map(|name| fields.get(name).map(joined).transpose());
    let (frame, what) = match (frame?, key?, click?, button?) {
        (Some(frame), Some(key), None, None) => (frame, if key == " " { "Space".to_owned() } else { key }),
        (Some(frame), None, Some(place), button) => (frame, format!("{place},{}", button.as_deref().unwrap_or("left"))),
        _ => return mistake(entry, "each input has a frame, and either a key or a click"),
    };
    format!("{frame}+{}:{what}", hold?.as_deref().unwrap_or("0")).parse().or_else(|why| mistake(entry, why))
}

fn table<'a>(value: &'a Value, otherwise: &str) -> Result<&'a DeTable<'a>> {
    value.get_ref().as_table().map_or_else(|| mistake(value, otherwise), Ok)
}

fn list<'a>(value: &'a Value, otherwise: &str) -> Result<&'a [Value<'a>]> {
    value.get_ref().as_array().map_or_else(|| mistake(value, otherwise), |values| Ok(&**values))
}

fn switch(value: &Value) -> Result<bool> {
    value.get_ref().as_bool().map_or_else(|| mistake(value, "accepted: true, false, without quotation marks"), Ok)
}

/// A string or a number, as it would be typed on the command line.
fn text(value: &Value) -> Result<String> {
    match value.get_ref() {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Float(number) => Ok(number.as_str().to_owned()),
        DeValue::Integer(number) => match i64::from_str_radix(number.as_str(), number.radix()) {
            Ok(number) => Ok(number.to_string()),
            Err(why) => mistake(value, why),
        },
        other => mistake(
            value,
            format!("found a value of the kind {}; accepted: text in quotation marks, or a number", other.type_str()),
        ),
    }
}

/// [`text`], or that of a list's items with commas between them.
fn joined(value: &Value) -> Result<String> {
    let items = value.get_ref().as_array().map_or(std::slice::from_ref(value), |items| items);
    Ok(items.iter().map(text).collect::<Result<Vec<_>>>()?.join(","))
}

fn parse<T, E: Display>(value: &Value, parser: impl Fn(&str) -> std::result::Result<T, E>) -> Result<T> {
    let text = joined(value)?;
    parser(&text).or_else(|why| mistake(value, format!("{why}; found {text:?}")))
}
