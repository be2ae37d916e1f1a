//! `gouraud info`: what a program would get.

use std::io::{ErrorKind, Write};

use gouraud::{Config, Context, GetParam, GlEnum, GlVersion, Gpu, StringName};
use gouraud_settings::version;

use crate::Refusal;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The version of OpenGL to describe: 1.5 or 2.1
    #[arg(long, value_name = "VERSION", value_parser = version::parse)]
    gl: Option<GlVersion>,
    /// Describe the Vulkan driver of the package gouraud-cpu, even if the system has one
    #[cfg(target_os = "linux")]
    #[arg(long)]
    cpu: bool,
}

pub(crate) fn print(options: Options) -> Result<(), Refusal> {
    #[cfg(target_os = "linux")]
    crate::cpu::choose_for_launcher(options.cpu.then_some(true))?;
    let (version, gpu) = (options.gl.map_or_else(version::read, Ok)?, Gpu::new()?);
    let (adapter, mut gl) = (gpu.adapter_info(), Context::offscreen(&gpu, 1, 1, Config::default())?);
    gl.set_version(version)?;
    let mut rows = vec![
        ("Adapter", adapter.name),
        ("Back end", format!("{:?}, {:?}", adapter.backend, adapter.device_type)),
        ("Device driver", format!("{} {}", adapter.driver, adapter.driver_info)),
        ("Tuning", format!("{:?}", gpu.tuning()).to_lowercase()),
    ];
    for &name in
        StringName::ALL_VERSIONS.iter().filter(|&&name| name != StringName::Extensions && name.since() <= version)
    {
        rows.push((name.gl_name(), gl.get_string(name)?.to_owned()));
    }
    for limit in
        GetParam::ALL_VERSIONS.iter().filter(|param| param.since() <= version && param.gl_name().starts_with("GL_MAX_"))
    {
        let mut values = vec![0.0; limit.count()];
        gl.get_doublev(*limit, &mut values)?;
        rows.push((limit.gl_name(), values.iter().map(f64::to_string).collect::<Vec<_>>().join(" by ")));
    }
    let text: String = rows.iter().map(|(name, value)| format!("{name:<35} {value}\n")).collect();
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
