//! JUnit XML for a CI service, and a page that needs no other file.

use std::fmt::{self, Display, Write};
use std::time::Duration;

use super::{Check, Outcome, Verdict, count, summary};

/// The page's only script. Its security policy has the SHA-256 of this text.
const ON_SLIDE: &str = "this.parentNode.style.setProperty('--split', this.value + '%')";

/// Stays text in an element or a quoted attribute, of XML and of HTML.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' | '\'' | '\n' | '\t' => write!(out, "&#{};", u32::from(character)),
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(character),
        })
    }
}

pub(crate) fn junit(title: &str, outcomes: &[Outcome], time: Duration) -> String {
    let (title, tests, seconds) = (Text(title), outcomes.len(), time.as_secs_f64());
    let (failures, errors) = (count(outcomes, Verdict::Differs), count(outcomes, Verdict::Broken));
    let totals = format!(r#"tests="{tests}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#);
    let case = |outcome: &Outcome| {
        let faults = outcome.faults();
        let (name, message, output) = (Text(&outcome.name), Text(&faults), Text(&outcome.output));
        let fault = match outcome.verdict() {
            Verdict::Matches => String::new(),
            Verdict::Differs => format!(r#"<failure message="{message}">{message}</failure>"#),
            Verdict::Broken => format!(r#"<error message="{message}">{message}</error>"#),
        };
        let attributes = format!(r#"name="{name}" classname="{title}" time="{:.3}""#, outcome.seconds);
        format!("<testcase {attributes}>{fault}<system-out>{output}</system-out></testcase>\n")
    };
    let cases: String = outcomes.iter().map(case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n\
         <testsuite name=\"{title}\" {totals}>\n{cases}</testsuite>\n</testsuites>\n"
    )
}

/// Failures come first.
pub(crate) fn html(title: &str, outcomes: &[Outcome]) -> String {
    let (passed, failed): (Vec<_>, Vec<_>) = outcomes.iter().partition(|outcome| outcome.verdict() == Verdict::Matches);
    let passes: String = passed.into_iter().map(section).collect();
    format!(
        include_str!("report.html"),
        title = Text(title),
        style = include_str!("report.css"),
        summary = summary(outcomes),
        failures = failed.into_iter().map(section).collect::<String>(),
        passes =
            if passes.is_empty() { passes } else { format!(r#"<h2>Passed</h2><div class="passes">{passes}</div>"#) },
    )
}

fn section(outcome: &Outcome) -> String {
    let output = format!("<details><summary>Output</summary><pre>{}</pre></details>", Text(&outcome.output));
    format!(
        "<section class=\"{class}\"><h3>{name}</h3><p><code>{command}</code></p>{checks}{output}</section>\n",
        class = if outcome.verdict() == Verdict::Matches { "passed" } else { "failed" },
        name = Text(&outcome.name),
        command = Text(&outcome.command),
        checks = outcome.checks.iter().map(comparison).collect::<String>(),
        output = if outcome.output.is_empty() { "" } else { &output },
    )
}

fn comparison(Check { message, warning, reference, actual, difference, .. }: &Check) -> String {
    let image =
        |caption: &str, png: &String| format!(r#"<img alt="{caption}" src="data:image/png;base64,{}">"#, Text(png));
    let figure = |caption: &str, shown: String| format!("<figure><figcaption>{caption}</figcaption>{shown}</figure>");
    let pictures = [("Reference", reference), ("Actual", actual), ("Difference", difference)].into_iter();
    let mut figures: String =
        pictures.filter_map(|(caption, png)| Some(figure(caption, image(caption, png.as_ref()?)))).collect();
    if let (Some(reference), Some(actual), Some(_)) = (reference, actual, difference) {
        let layers = image("Actual", actual) + &image("Reference", reference);
        let handle =
            format!(r#"<input type="range" aria-label="How much of the reference shows" oninput="{ON_SLIDE}">"#);
        figures += &figure("Reference | Actual", format!(r#"<div class="slider">{layers}{handle}</div>"#));
    }
    let warning = warning.as_ref().map_or(String::new(), |text| format!(r#"<p class="warning">{}</p>"#, Text(text)));
    format!(r#"<p>{}</p>{warning}<div class="pictures">{figures}</div>"#, Text(message))
}
