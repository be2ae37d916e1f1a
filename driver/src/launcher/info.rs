//! `gouraud info`: what a program would get.

use std::io::Write;

use gouraud::{Gpu, limits};

use crate::Refusal;

pub(crate) fn print() -> Result<(), Refusal> {
    let gpu = Gpu::new()?;
    let adapter = gpu.adapter_info();
    let rows = [
        ("Adapter", adapter.name),
        ("Back end", format!("{:?}, {:?}", adapter.backend, adapter.device_type)),
        ("Device driver", format!("{} {}", adapter.driver, adapter.driver_info)),
        ("GL_RENDERER", gpu.renderer().to_owned()),
        ("GL_MAX_LIGHTS", limits::MAX_LIGHTS.to_string()),
    ];
    let text: String = rows.iter().map(|(name, value)| format!("{name:<32}{value}\n")).collect();
    Ok(std::io::stdout().write_all(text.as_bytes())?)
}
