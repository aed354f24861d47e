//! The verification report as one HTML file, which loads nothing and runs no script.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::document::{Block, Cell, DISCLAIMER, Document, Emphasis, Figure, Photo, Section, TITLE, Table};
use super::escape::markup;
use crate::error::Error;
use crate::files::write_whole_in_parts;

const STYLE: &str = include_str!("style.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
/// A cell of up to this many characters stays on one line.
const SHORT: usize = 22;

impl Document {
    /// Writes one self-contained HTML file, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn write_html(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_whole_in_parts(path.as_ref(), self.html_in_parts())
    }

    /// The HTML file in memory.
    ///
    /// # Errors
    /// If a large batch cannot be read back from its temporary file.
    pub fn html(&mut self) -> Result<String, Error> {
        self.html_in_parts().collect()
    }

    fn html_in_parts(&mut self) -> impl Iterator<Item = Result<String, Error>> {
        let head = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <title>{TITLE}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <header><h1>{TITLE}</h1><p>{DISCLAIMER}</p></header>\n<main>\n"
        );
        let sections = self.sections().enumerate().map(|(index, part)| Ok(section(index, &part?)));
        let tail = "</main>\n</body>\n</html>\n".to_owned();
        [Ok(head)].into_iter().chain(sections).chain([Ok(tail)])
    }
}

fn section(index: usize, section: &Section) -> String {
    let parts: String =
        section.parts.iter().map(|part| format!("<div class=\"part\">\n{}</div>\n", blocks(part))).collect();
    let back = if index > 0 { "<nav><a href=\"#s0\">Back to the summary</a></nav>\n" } else { "" };
    format!("<section id=\"s{index}\" aria-label=\"{}\">\n{parts}{back}</section>\n", markup(&section.name))
}

fn blocks(blocks: &[Block]) -> String {
    blocks.iter().map(|one| block(one) + "\n").collect()
}

fn block(block: &Block) -> String {
    match block {
        Block::Banner { verdict, grade, name } => format!(
            "<h2 class=\"{}\"><b>{}</b> <strong>{}</strong> <span>{}</span></h2>",
            class(verdict.emphasis),
            markup(&verdict.text),
            markup(grade),
            markup(name)
        ),
        Block::Heading(text) => format!("<h3>{}</h3>", markup(text)),
        Block::Remark(text) => format!("<p><small>{}</small></p>", markup(text)),
        Block::Facts(facts) => {
            let facts = facts.iter().map(|(name, value)| format!("<dt>{}</dt>{}", markup(name), cell("dd", value)));
            format!("<dl>{}</dl>", facts.collect::<String>())
        }
        Block::Table(content) => table(content),
        Block::Figure(content) => figure(content),
        Block::Beside([left, right]) => {
            format!("<div class=\"beside\"><div>\n{}</div><div>\n{}</div></div>", blocks(left), blocks(right))
        }
    }
}

fn table(Table { titles, rows }: &Table) -> String {
    let titles: String = titles.iter().map(|title| format!("<th scope=\"col\">{}</th>", markup(title))).collect();
    let row = |cells: &Vec<Cell>| format!("<tr>{}</tr>\n", cells.iter().map(|one| cell("td", one)).collect::<String>());
    let rows: String = rows.iter().map(row).collect();
    format!("<div class=\"wide\"><table><thead><tr>{titles}</tr></thead><tbody>\n{rows}</tbody></table></div>")
}

fn cell(tag: &str, cell: &Cell) -> String {
    let text = markup(&cell.text);
    let text = cell.link.map_or(text.clone(), |section| format!("<a href=\"#s{section}\">{text}</a>"));
    let note = cell.note.as_ref().map(|note| format!("<small>{}</small>", markup(note))).unwrap_or_default();
    let is_long = cell.text.chars().count() > SHORT || cell.note.is_some();
    let classes = format!("{} {}", class(cell.emphasis), if is_long { "long" } else { "" });
    match classes.trim() {
        "" => format!("<{tag}>{text}{note}</{tag}>"),
        classes => format!("<{tag} class=\"{classes}\">{text}{note}</{tag}>"),
    }
}

fn class(emphasis: Emphasis) -> &'static str {
    match emphasis {
        Emphasis::Plain => "",
        Emphasis::Faint => "faint",
        Emphasis::Strong => "strong",
        Emphasis::Good => "good",
        Emphasis::Doubtful => "doubtful",
        Emphasis::Bad => "bad",
    }
}

fn figure(Figure { caption, sketch, photo }: &Figure) -> String {
    let image = |Photo { corner: (x, y), size: (width, height), is_jpeg, file, .. }: &Photo| {
        let (kind, data) = (if *is_jpeg { "jpeg" } else { "png" }, BASE64_STANDARD.encode(file));
        format!(r#"<image x="{x}" y="{y}" width="{width}" height="{height}" href="data:image/{kind};base64,{data}"/>"#)
    };
    let svg = sketch.svg(&photo.as_ref().map(image).unwrap_or_default());
    format!("<figure><div class=\"wide\">{svg}</div><figcaption>{}</figcaption></figure>", markup(caption))
}
