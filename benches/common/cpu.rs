//! The name of the CPU, without which a timing means little.

use std::process::Command;
use std::{env, fs};

/// With its family and model numbers, since a virtual machine may hide the rest.
fn on_linux() -> Option<String> {
    let info = fs::read_to_string("/proc/cpuinfo").ok()?;
    let field = |wanted: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == wanted).map(|(_, value)| value.trim())
    };
    Some(match (field("model name"), field("cpu family")) {
        (Some(name), Some(family)) => {
            format!("{name} (family {family}, model {})", field("model")?)
        }
        _ => format!("Arm implementer {}, part {}", field("CPU implementer")?, field("CPU part")?),
    })
}

fn on_macos() -> Option<String> {
    let output = Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"]).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

pub fn cpu_name() -> String {
    let name = on_linux().or_else(|| env::var("PROCESSOR_IDENTIFIER").ok()).or_else(on_macos);
    name.unwrap_or_else(|| format!("an unknown {}", env::consts::ARCH))
}
