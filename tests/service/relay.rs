//! A link to PostgreSQL that can fall silent, as a cut cable does.

use crate::postgres::Postgres;
use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener};
use std::os::unix::net::UnixStream;
use std::sync::{Arc, RwLock, RwLockWriteGuard};
use std::thread::spawn;

pub struct Relay {
    pub url: String,
    cable: Arc<RwLock<()>>,
}

impl Relay {
    pub fn to(database: &Postgres) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("postgres://chisini:sesame@{}/postgres", listener.local_addr().unwrap());
        let relay = Self { url, cable: Arc::default() };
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
        self.cable.write().unwrap()
    }
}

fn carry(mut from: impl Read, mut to: impl Write, cable: &RwLock<()>) {
    let mut buffer = [0; 1 << 16];
    while let Ok(count @ 1..) = from.read(&mut buffer) {
        drop(cable.read());
        if to.write_all(&buffer[..count]).is_err() {
            return;
        }
    }
}
