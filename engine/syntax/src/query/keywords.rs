//! The words of the query language. All are matched in upper case.

macro_rules! words {
    ($(#[$doc:meta])* $table:ident: $kind:ident { $($variant:ident $russian:literal $english:literal,)* }) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $kind { $($variant,)* }

        $(#[$doc])*
        pub const $table: &[(&str, &str)] = &[$(($russian, $english),)*];

        impl $kind {
            pub(super) fn find(upper: &str) -> Option<Self> {
                let index = $table.iter().position(|&(russian, english)| upper == russian || upper == english)?;
                Some([$(Self::$variant,)*][index])
            }
        }
    };
}

words! {
    /// Russian and English. `ПО` is `ON` after a join and `BY` elsewhere; either is accepted in both places.
    KEYWORDS: Keyword {
        Select "ВЫБРАТЬ" "SELECT",
        Allowed "РАЗРЕШЕННЫЕ" "ALLOWED",
        Distinct "РАЗЛИЧНЫЕ" "DISTINCT",
        Top "ПЕРВЫЕ" "TOP",
        As "КАК" "AS",
        Into "ПОМЕСТИТЬ" "INTO",
        Drop "УНИЧТОЖИТЬ" "DROP",
        From "ИЗ" "FROM",
        Inner "ВНУТРЕННЕЕ" "INNER",
        Left "ЛЕВОЕ" "LEFT",
        Right "ПРАВОЕ" "RIGHT",
        Full "ПОЛНОЕ" "FULL",
        Outer "ВНЕШНЕЕ" "OUTER",
        Join "СОЕДИНЕНИЕ" "JOIN",
        By "ПО" "BY",
        Where "ГДЕ" "WHERE",
        Group "СГРУППИРОВАТЬ" "GROUP",
        Having "ИМЕЮЩИЕ" "HAVING",
        For "ДЛЯ" "FOR",
        Update "ИЗМЕНЕНИЯ" "UPDATE",
        Index "ИНДЕКСИРОВАТЬ" "INDEX",
        Union "ОБЪЕДИНИТЬ" "UNION",
        All "ВСЕ" "ALL",
        Order "УПОРЯДОЧИТЬ" "ORDER",
        Ascending "ВОЗР" "ASC",
        Descending "УБЫВ" "DESC",
        AutoOrder "АВТОУПОРЯДОЧИВАНИЕ" "AUTOORDER",
        Totals "ИТОГИ" "TOTALS",
        Overall "ОБЩИЕ" "OVERALL",
        And "И" "AND",
        Or "ИЛИ" "OR",
        Not "НЕ" "NOT",
        In "В" "IN",
        Hierarchy "ИЕРАРХИИ" "HIERARCHY",
        Between "МЕЖДУ" "BETWEEN",
        Like "ПОДОБНО" "LIKE",
        Escape "СПЕЦСИМВОЛ" "ESCAPE",
        Is "ЕСТЬ" "IS",
        Null "NULL" "NULL",
        Refs "ССЫЛКА" "REFS",
        Case "ВЫБОР" "CASE",
        When "КОГДА" "WHEN",
        Then "ТОГДА" "THEN",
        Else "ИНАЧЕ" "ELSE",
        End "КОНЕЦ" "END",
        True "ИСТИНА" "TRUE",
        False "ЛОЖЬ" "FALSE",
        Undefined "НЕОПРЕДЕЛЕНО" "UNDEFINED",
    }
}

words! {
    /// Russian and English. These are functions only before a bracket, so fields may share their names.
    FUNCTIONS: Function {
        Sum "СУММА" "SUM",
        Count "КОЛИЧЕСТВО" "COUNT",
        Min "МИНИМУМ" "MIN",
        Max "МАКСИМУМ" "MAX",
        Average "СРЕДНЕЕ" "AVG",
        IsNull "ЕСТЬNULL" "ISNULL",
        Value "ЗНАЧЕНИЕ" "VALUE",
        Cast "ВЫРАЗИТЬ" "CAST",
        Presentation "ПРЕДСТАВЛЕНИЕ" "PRESENTATION",
        RefPresentation "ПРЕДСТАВЛЕНИЕССЫЛКИ" "REFPRESENTATION",
        Substring "ПОДСТРОКА" "SUBSTRING",
        StringLength "ДЛИНАСТРОКИ" "STRINGLENGTH",
        Upper "ВРЕГ" "UPPER",
        Lower "НРЕГ" "LOWER",
        TrimAll "СОКРЛП" "TRIMALL",
        Round "ОКР" "ROUND",
        Int "ЦЕЛ" "INT",
        DateTime "ДАТАВРЕМЯ" "DATETIME",
        Year "ГОД" "YEAR",
        Month "МЕСЯЦ" "MONTH",
        Day "ДЕНЬ" "DAY",
        BeginOfPeriod "НАЧАЛОПЕРИОДА" "BEGINOFPERIOD",
        EndOfPeriod "КОНЕЦПЕРИОДА" "ENDOFPERIOD",
        DateAdd "ДОБАВИТЬКДАТЕ" "DATEADD",
        DateDiff "РАЗНОСТЬДАТ" "DATEDIFF",
        Quarter "КВАРТАЛ" "QUARTER",
        WeekDay "ДЕНЬНЕДЕЛИ" "WEEKDAY",
        Hour "ЧАС" "HOUR",
        Minute "МИНУТА" "MINUTE",
        Second "СЕКУНДА" "SECOND",
        Text "СТРОКА" "STRING",
        Left "ЛЕВ" "LEFT",
        Right "ПРАВ" "RIGHT",
        StrFind "СТРНАЙТИ" "STRFIND",
        Type "ТИП" "TYPE",
        ValueType "ТИПЗНАЧЕНИЯ" "VALUETYPE",
        Uuid "УНИКАЛЬНЫЙИДЕНТИФИКАТОР" "UUID",
        RecordAutoNumber "АВТОНОМЕРЗАПИСИ" "RECORDAUTONUMBER",
    }
}

impl Keyword {
    /// Whether it can never be a name, except after a dot or `КАК`.
    pub(super) fn is_reserved(self) -> bool {
        use Keyword::*;
        !matches!(self, Refs | Order | Group | Index | Update | All | Overall | Hierarchy | Escape | Drop)
    }
}

impl Function {
    pub fn is_aggregate(self) -> bool {
        matches!(self, Self::Sum | Self::Count | Self::Min | Self::Max | Self::Average)
    }
}
