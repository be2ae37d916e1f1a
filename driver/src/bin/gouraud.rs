//! The `gouraud` command. It is a target of the driver's package so that cargo builds the two side by side.

fn main() -> std::process::ExitCode {
    gouraud_launcher::main()
}
