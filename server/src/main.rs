fn main() -> std::process::ExitCode {
    txlab::commands::main()
}
