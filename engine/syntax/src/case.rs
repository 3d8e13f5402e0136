//! Changes of case with the standard library's results, and a short way for Russian and English.

pub trait Case {
    fn lower(&self) -> String;
    fn upper(&self) -> String;
}

impl Case for str {
    #[inline(never)]
    fn lower(&self) -> String {
        let lower = |letter| match letter {
            'A'..='Z' | 'А'..='Я' => Some(letter as u32 + 0x20),
            'Ё' => Some('ё' as u32),
            '\0'..='\x7f' | 'а'..='я' | 'ё' => Some(letter as u32),
            _ => None,
        };
        map(self, lower).unwrap_or_else(|| self.to_lowercase())
    }

    #[inline(never)]
    fn upper(&self) -> String {
        let upper = |letter| match letter {
            'a'..='z' | 'а'..='я' => Some(letter as u32 - 0x20),
            'ё' => Some('Ё' as u32),
            '\0'..='\x7f' | 'А'..='Я' | 'Ё' => Some(letter as u32),
            _ => None,
        };
        map(self, upper).unwrap_or_else(|| self.to_uppercase())
    }
}

fn map(text: &str, change: impl Fn(char) -> Option<u32>) -> Option<String> {
    let mut changed = String::with_capacity(text.len());
    for letter in text.chars() {
        changed.push(char::from_u32(change(letter)?)?);
    }
    Some(changed)
}

#[cfg(test)]
mod tests {
    use super::Case;

    #[test]
    fn it_agrees_with_the_standard_library() {
        for letter in '\0'..'\u{600}' {
            let text = format!("Яz{letter}ёЁ");
            assert_eq!((text.lower(), text.upper()), (text.to_lowercase(), text.to_uppercase()));
        }
    }
}
