//! What a suite leaves behind: JUnit XML for a CI service, and a page that needs no other file.

use std::fmt::{self, Display, Write};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::suite::{Outcome, Verdict};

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

pub(super) fn count(outcomes: &[Outcome], verdict: Verdict) -> usize {
    outcomes.iter().filter(|outcome| outcome.verdict == verdict).count()
}

pub(super) fn summary(outcomes: &[Outcome]) -> String {
    let [passed, differed, broken] =
        [Verdict::Matches, Verdict::Differs, Verdict::Broken].map(|it| count(outcomes, it));
    format!("{passed} passed, {differed} differed, {broken} could not be compared")
}

pub(super) fn junit(title: &str, outcomes: &[Outcome], time: Duration) -> String {
    let (title, tests, seconds) = (Text(title), outcomes.len(), time.as_secs_f64());
    let (failures, errors) = (count(outcomes, Verdict::Differs), count(outcomes, Verdict::Broken));
    let totals = format!(r#"tests="{tests}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#);
    let case = |outcome: &Outcome| {
        let (name, message, output) = (Text(&outcome.test.name), Text(&outcome.message), Text(&outcome.output));
        let fault = match outcome.verdict {
            Verdict::Matches => String::new(),
            Verdict::Differs => format!(r#"<failure message="{message}">{message}</failure>"#),
            Verdict::Broken => format!(r#"<error message="{message}">{message}</error>"#),
        };
        let attributes = format!(r#"name="{name}" classname="{title}" time="{:.3}""#, outcome.time.as_secs_f64());
        format!("<testcase {attributes}>{fault}<system-out>{output}</system-out></testcase>\n")
    };
    let cases: String = outcomes.iter().map(case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n\
         <testsuite name=\"{title}\" {totals}>\n{cases}</testsuite>\n</testsuites>\n"
    )
}

pub(super) fn html(title: &str, outcomes: &[Outcome]) -> String {
    let (passed, failed): (Vec<_>, Vec<_>) = outcomes.iter().partition(|outcome| outcome.verdict == Verdict::Matches);
    let names: String = passed.iter().map(|outcome| format!("<li>{}</li>", Text(&outcome.test.name))).collect();
    format!(
        include_str!("report.html"),
        title = Text(title),
        style = include_str!("report.css"),
        summary = summary(outcomes),
        failures = failed.into_iter().map(failure).collect::<String>(),
        passes = if names.is_empty() { names } else { format!("<h2>Passed</h2><ul>{names}</ul>") },
    )
}

fn failure(outcome: &Outcome) -> String {
    let figure = |(caption, picture): (&str, &Option<Vec<u8>>)| {
        let image =
            |png| format!(r#"<img alt="{caption}" src="data:image/png;base64,{}">"#, BASE64_STANDARD.encode(png));
        let shown = picture.as_ref().map_or("<p>none</p>".to_owned(), image);
        format!("<figure><figcaption>{caption}</figcaption>{shown}</figure>")
    };
    let has_pictures = outcome.pictures.iter().any(Option::is_some);
    let captioned = ["Reference", "Actual", "Difference"].into_iter().zip(&outcome.pictures);
    format!(
        "<section><h2>{name}</h2><p><code>{command}</code>, frame {frame}</p><p>{message}</p><div>{figures}</div>\
         <details><summary>Output</summary><pre>{output}</pre></details></section>\n",
        name = Text(&outcome.test.name),
        command = Text(&outcome.test.command.join(" ")),
        frame = outcome.test.settings.frame(),
        message = Text(&outcome.message),
        figures = captioned.filter(|_| has_pictures).map(figure).collect::<String>(),
        output = Text(&outcome.output),
    )
}
