//! A link to PostgreSQL that can be slow, or fall silent as a cut cable does.

use crate::postgres::Postgres;
use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, RwLock, RwLockWriteGuard};
use std::thread::{sleep, spawn};
use std::time::Duration;

pub struct Relay {
    pub url: String,
    cable: Arc<Cable>,
}

#[derive(Default)]
struct Cable {
    open: RwLock<()>,
    /// For each connection and direction.
    bytes_per_second: usize,
    carried: AtomicUsize,
}

impl Relay {
    pub fn to(database: &Postgres) -> Self {
        Self::slow(database, 1 << 30)
    }

    pub fn slow(database: &Postgres, bytes_per_second: usize) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("postgres://chisini:sesame@{}/postgres", listener.local_addr().unwrap());
        let relay = Self { url, cable: Arc::new(Cable { bytes_per_second, ..Cable::default() }) };
        let (socket, cable) = (database.socket(), relay.cable.clone());
        spawn(move || {
            for client in listener.incoming().flatten() {
                let Ok(server) = UnixStream::connect(&socket) else { continue };
                let (client, server) = (Arc::new(client), Arc::new(server));
                for upstream in [true, false] {
                    let (client, server, cable) = (client.clone(), server.clone(), cable.clone());
                    spawn(move || {
                        match upstream {
                            true => carry(&*client, &*server, &cable),
                            false => carry(&*server, &*client, &cable),
                        }
                        let _ = (client.shutdown(Shutdown::Both), server.shutdown(Shutdown::Both));
                    });
                }
            }
        });
        relay
    }

    /// No byte passes until the guard is dropped.
    pub fn cut(&self) -> RwLockWriteGuard<'_, ()> {
        self.cable.open.write().unwrap()
    }

    pub fn carried(&self) -> usize {
        self.cable.carried.load(Relaxed)
    }
}

fn carry(mut from: impl Read, mut to: impl Write, cable: &Cable) {
    let mut buffer = [0; 1 << 13];
    while let Ok(count @ 1..) = from.read(&mut buffer) {
        sleep(Duration::from_secs_f64(count as f64 / cable.bytes_per_second as f64));
        cable.carried.fetch_add(count, Relaxed);
        drop(cable.open.read());
        if to.write_all(&buffer[..count]).is_err() {
            return;
        }
    }
}
