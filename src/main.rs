/// A quartic makes some ten thousand small allocations, which take the system's allocator a fifth of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    chisini::cli::main()
}
