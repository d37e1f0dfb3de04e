//! `chisini health`: the container's health check, so that the image needs no HTTP client.

use super::Failure;
use clap::Args;
use std::io::{BufRead, BufReader, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(4);

#[derive(Args)]
pub(super) struct Arguments {
    /// The address that the service listens on
    #[arg(long, env = "CHISINI_LISTEN", value_name = "ADDRESS", value_parser = super::node::address, default_value = super::serve::DEFAULT_ADDRESS)]
    listen: SocketAddr,
}

pub(super) fn run(Arguments { listen: mut address }: Arguments) -> Result<(), Failure> {
    if address.ip().is_unspecified() {
        let (old, new) = (Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into());
        address.set_ip(if address.is_ipv4() { old } else { new });
    }
    let line = ask(address).map_err(|error| Failure::system(format!("{address}: {error}")))?;
    match line.split(' ').nth(1) {
        Some("200") => Ok(()),
        _ => Err(Failure::system(format!("{address} is not ready: {}", line.trim()))),
    }
}

/// The status line of `/readyz`.
fn ask(address: SocketAddr) -> std::io::Result<String> {
    let mut stream = TcpStream::connect_timeout(&address, PATIENCE)?;
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.write_all(b"GET /readyz HTTP/1.0\r\n\r\n")?;
    let mut line = String::new();
    BufReader::new(stream).read_line(&mut line)?;
    Ok(line)
}
