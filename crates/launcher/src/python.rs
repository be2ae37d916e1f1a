//! What the Python package asks of the launcher. Data comes on standard input, and answers are JSON.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::Command;

use gouraud::snapshot::{Tolerance, write_whole};
use serde_json::json;

use crate::comparison::{self, Image, Mask, Rules};
use crate::report::{self, Outcome};
use crate::{Refusal, environment, links, other_gl};

#[derive(clap::Subcommand)]
pub(crate) enum Request {
    /// The variables of `gouraud run`, and the file to load, for the process whose mappings are given
    Activate(environment::Options),
    /// Compare the array that is given, in NumPy's format, with its reference
    Compare(Comparison),
    /// Write the page for the outcomes that are given
    Report { title: String, page: PathBuf },
}

#[derive(clap::Args)]
pub(crate) struct Comparison {
    /// Without its extension
    reference: PathBuf,
    #[arg(long)]
    tolerance: Option<f64>,
    #[arg(long, value_parser = comparison::parse_share)]
    share: f64,
    #[arg(long)]
    mask: Vec<Mask>,
    #[arg(long)]
    update: bool,
}

pub(crate) fn answer(request: Request) -> Result<(), Refusal> {
    let mut given = Vec::new();
    io::stdin().read_to_end(&mut given)?;
    let answer = match request {
        Request::Activate(options) => activate(options, &String::from_utf8_lossy(&given))?,
        Request::Compare(options) => serde_json::to_value(compare(options, Image::from_array(given)?)?)?,
        Request::Report { title, page } => {
            let outcomes: Vec<Outcome> = serde_json::from_slice(&given)?;
            let written = write_whole(&page, report::html(&title, &outcomes).as_bytes());
            written.map_err(|error| format!("cannot write {}: {error}", page.display()))?;
            json!(report::summary(&outcomes))
        }
    };
    Ok(serde_json::to_writer(io::stdout(), &answer)?)
}

fn activate(options: environment::Options, maps: &str) -> Result<serde_json::Value, Refusal> {
    if let Some(library) = other_gl::among(maps) {
        let advice =
            "Call gouraud.activate() before importing mujoco, OpenGL or pyglet; in a notebook, restart the kernel";
        return Err(format!("another OpenGL is loaded already, {library}. {advice}").into());
    }
    let mut command = Command::new("python");
    let drivers = options.apply(&mut command)?;
    // As bytes, which need not be text.
    let changes =
        command.get_envs().map(|(name, value)| (name.to_string_lossy(), value.map(|it| it.as_encoded_bytes())));
    let driver = links::folder_for(&drivers[0])?.join(links::DRIVER);
    Ok(json!({ "variables": changes.collect::<BTreeMap<_, _>>(), "driver": driver.as_os_str().as_encoded_bytes() }))
}

fn compare(options: Comparison, image: Image) -> Result<report::Check, Refusal> {
    let Comparison { mut reference, tolerance, share, mask, update } = options;
    reference.as_mut_os_string().push(format!(".{}", image.extension()));
    let channel = match (&image, tolerance) {
        (Image::Colors(..), Some(channel)) => comparison::parse_tolerance(&channel.to_string())?,
        (_, Some(distance)) if distance < 0.0 || distance.is_nan() => return Err("a tolerance is 0 or more".into()),
        _ => Tolerance::default().channel,
    };
    let (distance, tolerance) = (tolerance, Tolerance::new(channel, share));
    let rules = Rules { tolerance, distance, masks: &mask, is_update: update, update_option: "--update-pictures" };
    Ok(comparison::check(&image, &reference, &rules))
}
