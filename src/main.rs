fn main() -> std::process::ExitCode {
    chisini::cli::main()
}
