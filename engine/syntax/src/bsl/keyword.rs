//! The keywords, in both spellings.

use crate::name;

macro_rules! keywords {
    ($($keyword:ident $russian:literal $english:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Keyword {
            $($keyword,)*
        }

        /// Each keyword with its Russian and its English spelling.
        pub const KEYWORDS: &[(Keyword, &str, &str)] = &[$((Keyword::$keyword, $russian, $english),)*];
    };
}

keywords! {
    If "Если" "If",
    Then "Тогда" "Then",
    ElsIf "ИначеЕсли" "ElsIf",
    Else "Иначе" "Else",
    EndIf "КонецЕсли" "EndIf",
    For "Для" "For",
    Each "Каждого" "Each",
    In "Из" "In",
    To "По" "To",
    While "Пока" "While",
    Do "Цикл" "Do",
    EndDo "КонецЦикла" "EndDo",
    Procedure "Процедура" "Procedure",
    EndProcedure "КонецПроцедуры" "EndProcedure",
    Function "Функция" "Function",
    EndFunction "КонецФункции" "EndFunction",
    Var "Перем" "Var",
    Val "Знач" "Val",
    Export "Экспорт" "Export",
    Goto "Перейти" "Goto",
    Return "Возврат" "Return",
    Continue "Продолжить" "Continue",
    Break "Прервать" "Break",
    And "И" "And",
    Or "Или" "Or",
    Not "Не" "Not",
    Try "Попытка" "Try",
    Except "Исключение" "Except",
    EndTry "КонецПопытки" "EndTry",
    Raise "ВызватьИсключение" "Raise",
    New "Новый" "New",
    True "Истина" "True",
    False "Ложь" "False",
    Undefined "Неопределено" "Undefined",
    Null "Null" "Null",
    Execute "Выполнить" "Execute",
    AddHandler "ДобавитьОбработчик" "AddHandler",
    RemoveHandler "УдалитьОбработчик" "RemoveHandler",
    Async "Асинх" "Async",
    Await "Ждать" "Await",
}

const SLOTS: usize = 2048;

/// The low five bits of a letter's last byte are the same in both cases, in both alphabets.
const fn slot(word: &[u8]) -> usize {
    let (second, last) = ((word[1] & 0x1F) as usize, (word[word.len() - 1] & 0x1F) as usize);
    (word.len() * 331 + second * 37 + last) % SLOTS
}

/// An open-addressed table. An entry is zero, or one more than twice the keyword plus its spelling.
static TABLE: [u8; SLOTS] = {
    let mut table = [0; SLOTS];
    let mut entry = 0;
    while entry < KEYWORDS.len() * 2 {
        let (_, russian, english) = KEYWORDS[entry / 2];
        let mut at = slot(if entry % 2 == 0 { russian } else { english }.as_bytes());
        while table[at] != 0 {
            at = (at + 1) % SLOTS;
        }
        entry += 1;
        table[at] = entry as u8;
    }
    table
};

impl Keyword {
    /// The keyword that a word spells, in any letter case.
    #[inline]
    pub fn from_word(word: &str) -> Option<Self> {
        if word.len() < 2 {
            return None;
        }
        let mut at = slot(word.as_bytes());
        loop {
            let entry = usize::from(TABLE[at]).checked_sub(1)?;
            let (keyword, russian, english) = KEYWORDS[entry / 2];
            if name::same(word, if entry % 2 == 0 { russian } else { english }) {
                return Some(keyword);
            }
            at = (at + 1) % SLOTS;
        }
    }

    pub fn russian(self) -> &'static str {
        KEYWORDS[self as usize].1
    }

    pub fn english(self) -> &'static str {
        KEYWORDS[self as usize].2
    }

    /// Whether the word is a keyword only in its own construct, and a plain name elsewhere.
    pub(super) fn is_soft(self) -> bool {
        matches!(self, Self::Execute | Self::AddHandler | Self::RemoveHandler | Self::Async | Self::Await)
    }

    /// Whether it ends the statements of a block.
    pub(super) fn ends_block(self) -> bool {
        use Keyword::*;
        matches!(self, ElsIf | Else | EndIf | EndDo | Except | EndTry | EndProcedure | EndFunction)
    }

    pub(super) fn starts_statement(self) -> bool {
        use Keyword::*;
        matches!(self, If | For | While | Try | Var | Goto | Return | Continue | Break | Raise)
    }

    /// The keyword that closes the block which this one opens or continues.
    pub(super) fn closer(self) -> Self {
        match self {
            Self::If | Self::ElsIf | Self::Else => Self::EndIf,
            Self::For | Self::While => Self::EndDo,
            Self::Try | Self::Except => Self::EndTry,
            Self::Procedure => Self::EndProcedure,
            Self::Function => Self::EndFunction,
            other => other,
        }
    }
}
