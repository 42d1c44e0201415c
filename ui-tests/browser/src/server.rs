//! Serves a folder on loopback, and takes what its page posts.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::{fs, thread};

#[derive(Clone)]
struct Site {
    folder: PathBuf,
    /// Added to the end of `index.html`.
    appendix: String,
    posted: Sender<Vec<u8>>,
}

/// Returns the address, and the body of each POST.
pub fn serve(folder: &Path, appendix: &str) -> (SocketAddr, Receiver<Vec<u8>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let (posted, received) = channel();
    let site = Site {
        folder: folder.into(),
        appendix: appendix.into(),
        posted,
    };
    thread::spawn(move || {
        // A browser opens connections that it never uses, so each needs a thread.
        for stream in listener.incoming().flatten() {
            let site = site.clone();
            thread::spawn(move || site.answer(&stream));
        }
    });
    (address, received)
}

impl Site {
    fn answer(&self, mut stream: &TcpStream) -> io::Result<()> {
        let mut reader = BufReader::new(stream);
        let lines = reader.by_ref().lines().map_while(Result::ok);
        let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
        let length = head
            .iter()
            .find_map(|line| line.strip_prefix("Content-Length: "));
        if let Some(length) = length {
            let mut body = vec![0; length.parse().unwrap()];
            reader.read_exact(&mut body)?;
            let _ = self.posted.send(body);
            return stream.write_all(b"HTTP/1.0 204 No Content\r\n\r\n");
        }
        let path = head.first().and_then(|line| line.split([' ', '?']).nth(1));
        let Some((kind, body)) = path.and_then(|path| self.file(path.strip_prefix('/')?)) else {
            return stream.write_all(b"HTTP/1.0 404 Not Found\r\n\r\n");
        };
        write!(stream, "HTTP/1.0 200 OK\r\nContent-Type: {kind}\r\n\r\n")?;
        stream.write_all(&body)
    }

    /// The type and contents of a file that lies directly in the folder.
    fn file(&self, name: &str) -> Option<(&'static str, Vec<u8>)> {
        let read = |name| fs::read(self.folder.join(name)).ok();
        match name.split_once('.') {
            _ if name.contains('/') => None,
            None if name.is_empty() => {
                let page = [&read("index.html")?, self.appendix.as_bytes()].concat();
                Some(("text/html", page))
            }
            Some((_, "js")) => Some(("text/javascript", read(name)?)),
            Some((_, "wasm")) => Some(("application/wasm", read(name)?)),
            _ => None,
        }
    }
}
