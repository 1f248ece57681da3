//! Undoing gzip, xz and zstd, as a stream.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::decode::{BLOCK, Source};
use crate::limits::{Limit, MAX_INFLATION, MAX_TEXT_BYTES};

const GZIP: &[u8] = b"\x1f\x8b";
const XZ: &[u8] = b"\xfd7zXZ\0";
const ZSTD: &[u8] = b"\x28\xb5\x2f\xfd";
/// The parallel `pzstd` starts with a frame that is to be skipped.
const ZSTD_SKIPPED: &[u8] = b"\x50\x2a\x4d\x18";
const ZIP: &[u8] = b"PK\x03\x04";

/// The most memory for xz's dictionary, in KiB. `xz -9` needs a quarter of it.
const XZ_MEMORY: u32 = 1 << 18;

/// What is left once any compression is undone.
pub(super) enum Content {
    Text(Source),
    /// A ZIP archive, as workbooks are.
    Archive(Source),
}

pub(super) fn unpack(source: Source) -> io::Result<Content> {
    let (mut mark, mut source) = marked(source)?;
    if !mark.is_empty() && mark != ZIP {
        let packed = Arc::default();
        let input = BufReader::with_capacity(BLOCK, Metered(source, Arc::clone(&packed)));
        let (name, decoder): (_, Source) = match mark {
            GZIP => ("gzip", Box::new(MultiGzDecoder::new(input))),
            XZ => ("xz", Box::new(XzReader::new_mem_limit(input, true, XZ_MEMORY))),
            _ => ("zstd", Box::new(Frames { input, decoder: FrameDecoder::new() })),
        };
        (mark, source) = marked(Box::new(Inflated { name, decoder, packed, length: 0 }))?;
    }
    Ok(if mark == ZIP { Content::Archive(source) } else { Content::Text(source) })
}

/// The mark that `source` starts with, or nothing, and all of its bytes. A pipe is waited for only within a mark.
fn marked(mut source: Source) -> io::Result<(&'static [u8], Source)> {
    let marks = [GZIP, XZ, ZSTD, ZSTD_SKIPPED, ZIP];
    let (mut start, mut length) = (vec![0; BLOCK], 0);
    while marks.iter().any(|mark| mark.len() > length && mark.starts_with(&start[..length])) {
        match source.read(&mut start[length..]) {
            Ok(0) => {
                // A terminal would be asked for a second end of input.
                source = Box::new(io::empty());
                break;
            }
            Ok(count) => length += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    start.truncate(length);
    let mark = marks.into_iter().find(|mark| start.starts_with(mark)).unwrap_or_default();
    Ok((mark, Box::new(Cursor::new(start).chain(source))))
}

/// Counts the bytes that a decoder has taken.
struct Metered(Source, Arc<AtomicU64>);

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

/// The output of a decoder, within the limit on inflation.
struct Inflated {
    name: &'static str,
    decoder: Source,
    packed: Arc<AtomicU64>,
    length: u64,
}

impl Read for Inflated {
    /// Fills the buffer, as a file does: a short read means that a sender is waiting for an answer.
    fn read(&mut self, mut buffer: &mut [u8]) -> io::Result<usize> {
        let mut block = (&mut self.decoder).take(buffer.len() as u64);
        let count = io::copy(&mut block, &mut buffer)
            .map_err(|error| io::Error::other(format!("its {} data is damaged or cut short ({error})", self.name)))?;
        self.length += count;
        if self.length > MAX_TEXT_BYTES as u64 + MAX_INFLATION * self.packed.load(Ordering::Relaxed) {
            return Err(io::Error::other(Limit::Inflation));
        }
        Ok(count as usize)
    }
}

/// All the frames of a zstd file. The crate's own reader stops after the first, and ignores its checksum.
struct Frames {
    input: BufReader<Metered>,
    decoder: FrameDecoder,
}

impl Read for Frames {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self { input, decoder } = self;
        while decoder.can_collect() == 0 {
            if !decoder.is_finished() {
                decoder.decode_blocks(&mut *input, BlockDecodingStrategy::UptoBlocks(1)).map_err(io::Error::other)?;
                continue;
            }
            if decoder.get_checksum_from_data().is_some_and(|sum| Some(sum) != decoder.get_calculated_checksum()) {
                return Err(io::Error::other("the checksum differs"));
            }
            if input.fill_buf()?.is_empty() {
                return Ok(0);
            }
            match decoder.reset(&mut *input) {
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame { length, .. })) => {
                    io::copy(&mut input.take(length.into()), &mut io::sink())?;
                }
                result => result.map_err(io::Error::other)?,
            }
        }
        decoder.read(buffer)
    }
}
