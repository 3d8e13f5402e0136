//! Standard output and error, for a reader such as `head` that may leave before the end.

use std::io::{self, Write};

/// Once the reader has gone, it drops what is written, so the command still ends with its own exit code.
pub struct Output<W>(W);

pub fn stdout() -> Output<io::Stdout> {
    Output(io::stdout())
}

pub fn stderr() -> Output<io::Stderr> {
    Output(io::stderr())
}

fn unless_closed<T>(result: io::Result<T>, done: T) -> io::Result<T> {
    result.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(done) } else { Err(error) })
}

impl<W: Write> Write for Output<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_closed_pipe_is_no_error_but_a_full_device_is() {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        assert!(writeln!(Output(writer), "unread").is_ok());
        assert!(writeln!(Output(&mut [0u8; 2][..]), "too long").is_err());
    }
}
