//! The sheets of an .xlsx or .ods workbook, each as text with tabs between its cells and a line for each row.

use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read};

use calamine::{Data, Ods, Reader, SheetType, Xlsx};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::decode::Source;
use crate::limits::{Limit, MAX_WORKBOOK_BYTES};

/// What `calamine` holds in memory for one cell of an .ods file, beside its text.
const ODS_CELL_BYTES: u64 = 64;

pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) text: String,
}

/// The sheets that are not empty. A ZIP archive has its directory at the end, so it is read whole.
pub(super) fn sheets(source: Source) -> io::Result<Vec<Sheet>> {
    let mut bytes = Vec::new();
    source.take(MAX_WORKBOOK_BYTES + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len() as u64)?;
    let mut archive = ZipArchive::new(Cursor::new(&bytes[..])).map_err(damaged)?;
    let is_xlsx = archive.index_for_name("xl/workbook.xml").is_some();
    if !is_xlsx && archive.index_for_name("content.xml").is_none() {
        return Err(io::Error::other("it is a ZIP archive, but no .xlsx or .ods workbook; unpack it"));
    }
    // The sizes in the directory may be false.
    let mut size = 0;
    for n in 0..archive.len() {
        let mut part = archive.by_index(n).map_err(damaged)?.take(MAX_WORKBOOK_BYTES + 1);
        size += io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        check_size(size)?;
    }
    let mut book = Book::default();
    if is_xlsx {
        book.read_xlsx(&bytes)?;
    } else {
        check_repetitions(archive.by_name("content.xml").map_err(damaged)?)?;
        book.read_ods(&bytes)?;
    }
    book.sheets.retain(|sheet| !sheet.text.is_empty());
    Ok(book.sheets)
}

fn damaged(error: impl Display) -> io::Error {
    io::Error::other(format!("it is a workbook or an archive that is damaged or cut short ({error})"))
}

fn check_size(bytes: u64) -> io::Result<()> {
    if bytes > MAX_WORKBOOK_BYTES { Err(io::Error::other(Limit::Workbook)) } else { Ok(()) }
}

/// A few bytes of an .ods file can repeat a cell a billion times, and `calamine` would write them all out.
fn check_repetitions(content: impl Read) -> io::Result<()> {
    let count = |tag: &BytesStart<'_>, key: &str| {
        let given = tag.try_get_attribute(key).map_err(damaged)?.map(|attribute| attribute.value.parse::<u32>());
        given.unwrap_or(Ok(1)).map(u64::from).map_err(damaged)
    };
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    xml.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    let (mut rows, mut columns, mut copies, mut height, mut width) = (0, 0, (1, 1), 0, 0);
    let (mut texts, mut earlier_sheets, mut area) = (0_u64, 0, 0);
    loop {
        buffer.clear();
        let length = match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => match tag.name().into_inner() {
                "table:table" => {
                    (earlier_sheets, area, rows, height, width) = (earlier_sheets + area, 0, 0, 0, 0);
                    0
                }
                "table:table-row" => {
                    copies.0 = count(&tag, "table:number-rows-repeated")?;
                    (rows, columns) = (rows + copies.0, 0);
                    0
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    copies.1 = count(&tag, "table:number-columns-repeated")?;
                    columns += copies.1;
                    // Sheets are padded with a million empty rows, which cost nothing.
                    let is_filled = tag.contains("office:") || tag.contains("table:formula");
                    if is_filled { tag.len() as u64 } else { 0 }
                }
                "text:s" => count(&tag, "text:c")?,
                _ => 0,
            },
            Event::End(tag) if tag.name().into_inner().ends_with("table-cell") => {
                copies.1 = 0;
                0
            }
            Event::Text(text) => text.len() as u64,
            Event::Eof => return Ok(()),
            _ => 0,
        };
        if length > 0 && copies.1 > 0 {
            (height, width) = (rows.max(height), columns.max(width));
            area = height.saturating_mul(width).saturating_mul(ODS_CELL_BYTES);
            texts = texts.saturating_add(length.saturating_mul(copies.0 * copies.1));
            check_size(texts.max(area.saturating_add(earlier_sheets)))?;
        }
    }
}

#[derive(Default)]
struct Book {
    sheets: Vec<Sheet>,
    /// The row and the column that the text of the last sheet has reached.
    place: (u32, u32),
    size: u64,
}

impl Book {
    fn read_xlsx(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut xlsx = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        for sheet in xlsx.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
            let mut cells = xlsx.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
            self.start(sheet.name);
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                self.write(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        Ok(())
    }

    fn read_ods(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut ods = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
        for name in ods.sheet_names() {
            let range = ods.worksheet_range(&name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            self.start(name);
            for (row, column, value) in range.used_cells() {
                self.write((top + row as u32, left + column as u32), value)?;
            }
        }
        Ok(())
    }

    fn start(&mut self, name: String) {
        self.sheets.push(Sheet { name, text: String::new() });
        self.place = (0, 0);
    }

    fn write(&mut self, (row, column): (u32, u32), value: &Data) -> io::Result<()> {
        let cell = text(value);
        let Some(sheet) = self.sheets.last_mut().filter(|_| !cell.is_empty()) else { return Ok(()) };
        if (row, column) <= self.place && !sheet.text.is_empty() {
            return Err(damaged("its cells are out of order"));
        }
        let (lines, tabs) = (row - self.place.0, column - if row == self.place.0 { self.place.1 } else { 0 });
        self.size += u64::from(lines) + u64::from(tabs) + cell.len() as u64;
        check_size(self.size)?;
        sheet.text.extend(["\n".repeat(lines as usize), "\t".repeat(tabs as usize), cell]);
        self.place = (row, column);
        Ok(())
    }
}

/// A cell as a TSV file would have it. A date is never its serial number, nor a time a projective point.
fn text(value: &Data) -> String {
    let text = match value {
        Data::DateTime(date) => match date.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            }
        },
        // A heading may be broken over lines.
        Data::String(words) if words.chars().all(|c| c.is_alphabetic() || c.is_whitespace()) => {
            words.split_whitespace().collect::<Vec<_>>().join(" ")
        }
        value => value.to_string().trim().to_owned(),
    };
    if text.contains(['\t', '\n', '\r', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
