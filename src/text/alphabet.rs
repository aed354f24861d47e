//! The characters that the recogniser knows, in the order of its outputs.

/// Stands for a blot, or for characters of another script.
pub(crate) const ILLEGIBLE: char = char::REPLACEMENT_CHARACTER;
/// A bar cannot be told from an l, nor a grave accent from an apostrophe, so neither has a class of its own.
const KNOWN: &[u8] = b" !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_abcdefghijklmnopqrstuvwxyz{}~";
/// CTC's blank comes first, and what is illegible last.
pub(super) const CLASSES: usize = KNOWN.len() + 2;
pub(super) const BLANK: usize = 0;
pub(super) const SPACE: usize = 1;

/// `None` for a character that the recogniser does not know.
pub(super) fn class_of(character: char) -> Option<usize> {
    let drawn_as = match character {
        ILLEGIBLE => return Some(CLASSES - 1),
        '|' => 'l',
        '`' => '\'',
        other => other,
    };
    KNOWN.iter().position(|&known| char::from(known) == drawn_as).map(|index| index + 1)
}

/// For any class but the blank.
pub(super) fn character_of(class: usize) -> char {
    KNOWN.get(class - 1).map_or(ILLEGIBLE, |&known| known.into())
}

/// The characters that may be drawn like this one, itself among them.
pub(super) fn lookalikes(character: char) -> Vec<char> {
    match folded(character) {
        '0' => vec!['0', 'O'],
        '1' => vec!['1', 'I', 'l'],
        other => vec![other],
    }
}

/// One character for all that many typefaces draw alike.
pub(crate) fn folded(character: char) -> char {
    match character {
        'O' => '0',
        'I' | 'l' => '1',
        other => other,
    }
}

/// Whether two classes in neighbouring frames are one character. An O and a 0 are too wide to stand so close.
pub(super) fn is_repeat(class: usize, next: usize) -> bool {
    let is_round = |class: usize| class != BLANK && folded(character_of(class)) == '0';
    class == next || (is_round(class) && is_round(next))
}
