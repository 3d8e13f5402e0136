// SQL for the editor. Only the words that transactions need are completed.

import { type CompletionContext, type CompletionResult, ifNotIn } from "@codemirror/autocomplete";
import { SQLDialect } from "@codemirror/lang-sql";
import { LanguageSupport } from "@codemirror/language";

const KEYWORDS = `select from where order by group having limit insert into values update set delete begin start
  transaction commit rollback savepoint release to for share nowait skip locked lock in mode isolation level read
  uncommitted committed repeatable serializable session autocommit and or not null is between exists as on join left
  inner asc desc distinct duplicate key conflict do nothing returning create drop alter table index primary unique
  default check truncate if then else elseif end while call try catch raise retry times return sleep external
  takes print case when count sum min max`;

const dialect = SQLDialect.define({
  keywords: KEYWORDS.replace(/\s+/g, " "),
  types: "int integer bigint decimal numeric varchar text boolean serial",
  specialVar: ":@",
});

function complete(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/[:@]?\w+/);
  if (!typed || (!context.explicit && typed.text.length < 3)) return null;
  const labels = KEYWORDS.toUpperCase().split(/\s+/);
  // After a whole word, Enter must begin a new line and not pick a longer word.
  if (!context.explicit && labels.includes(typed.text.toUpperCase())) return null;
  const begun = labels.filter((label) => label.startsWith(typed.text.toUpperCase()));
  return { from: typed.from, options: begun.map((label) => ({ label })) };
}

export function support(): LanguageSupport {
  const autocomplete = ifNotIn(["String", "LineComment", "BlockComment"], complete);
  return new LanguageSupport(dialect.language, dialect.language.data.of({ autocomplete }));
}
