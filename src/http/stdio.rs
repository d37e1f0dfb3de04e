//! Serving one client on the standard input and output. It needs no port and no token, and the
//! service cannot outlive the program that started it.

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::TokioIo;
use hyper_util::service::TowerToHyperService;
use std::io::{Read, Write};
use std::thread::Builder;
use tokio::io::{AsyncReadExt, AsyncWriteExt, DuplexStream};
use tokio::runtime::Handle;
use tokio_util::sync::CancellationToken;

const BUFFER_BYTES: usize = 64 << 10;

/// Serves until the input ends, and then sets `stop`.
pub(crate) async fn serve_stdio(router: Router, stop: CancellationToken) {
    let (ours, theirs) = tokio::io::duplex(BUFFER_BYTES);
    match join_to_stdio(theirs) {
        Ok(()) => {
            let (io, service) = (TokioIo::new(ours), TowerToHyperService::new(router));
            stop.run_until_cancelled(http1::Builder::new().serve_connection(io, service)).await;
        }
        Err(error) => tracing::error!(%error, "a thread cannot be started"),
    }
    stop.cancel();
}

/// The standard streams can only block, so each gets a thread.
fn join_to_stdio(stream: DuplexStream) -> std::io::Result<()> {
    let (mut replies, mut requests) = tokio::io::split(stream);
    let (runtime, mut buffer) = (Handle::current(), vec![0; BUFFER_BYTES]);
    Builder::new().spawn(move || {
        while let Ok(count @ 1..) = std::io::stdin().read(&mut buffer) {
            runtime.block_on(requests.write_all(&buffer[..count]))?;
        }
        runtime.block_on(requests.shutdown())
    })?;
    let (runtime, mut buffer) = (Handle::current(), vec![0; BUFFER_BYTES]);
    Builder::new().spawn(move || {
        let mut output = std::io::stdout().lock();
        while let Ok(count @ 1..) = runtime.block_on(replies.read(&mut buffer)) {
            output.write_all(&buffer[..count]).and_then(|()| output.flush())?;
        }
        std::io::Result::Ok(())
    })?;
    Ok(())
}
