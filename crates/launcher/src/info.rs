//! `gouraud info`: what a program would get.

use std::io::{ErrorKind, Write};

use gouraud::{Config, Context, GetParam, GlEnum, Gpu, StringName};

use crate::Refusal;

pub(crate) fn print() -> Result<(), Refusal> {
    let gpu = Gpu::new()?;
    let (adapter, gl) = (gpu.adapter_info(), Context::offscreen(&gpu, 1, 1, Config::default())?);
    let mut rows = vec![
        ("Adapter", adapter.name),
        ("Back end", format!("{:?}, {:?}", adapter.backend, adapter.device_type)),
        ("Device driver", format!("{} {}", adapter.driver, adapter.driver_info)),
        ("Tuning", format!("{:?}", gpu.tuning()).to_lowercase()),
    ];
    for name in [StringName::Vendor, StringName::Renderer, StringName::Version] {
        rows.push((name.gl_name(), gl.get_string(name)?.to_owned()));
    }
    for limit in GetParam::ALL.iter().filter(|param| param.gl_name().starts_with("GL_MAX_")) {
        let mut values = vec![0.0; limit.count()];
        gl.get_doublev(*limit, &mut values)?;
        rows.push((limit.gl_name(), values.iter().map(f64::to_string).collect::<Vec<_>>().join(" by ")));
    }
    let text: String = rows.iter().map(|(name, value)| format!("{name:<36}{value}\n")).collect();
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
