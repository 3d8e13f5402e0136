// The engine's JSON, as far as the browser reads it. The Rust types in `engine/` are the originals.

import type { Message } from "../i18n";

export type Language = "bsl" | "php" | "sql";

export interface Source {
  name: string;
  text: string;
  owner?: string;
}

export interface Client {
  name: string;
  code: string;
  after?: string;
  stays_open?: boolean;
}

export interface Setup {
  language: Language;
  base: Record<string, unknown>;
  sources: Source[];
  prepare: string;
  clients: Client[];
}

export interface Move {
  client: number;
  fail: boolean;
}

export interface Place {
  source: string;
  line: number;
}

export interface Example {
  title: string;
  setup: Setup;
  shown: string[];
  moves: Move[];
}

export interface Stage {
  language: Language;
  program: Source;
  sources: Source[];
  shown: string[];
}

export interface Scenario {
  clients: Client[];
  failures: number;
}

export interface Tasks {
  code: { stage: Stage };
  break: { stage: Stage; scenario: Scenario };
  predict: { stage: Stage; scenario: Scenario; moves: Move[]; questions: Question[] };
  review: { language: Language; text: string };
  order: { code: Tasks["code"]; lines: string[] };
  quiz: { multiple: boolean; options: { text: string }[] };
}

export interface Question {
  text: string;
  choices: { value: string; text: string }[];
}

export interface Answers {
  code: string;
  break: Move[];
  predict: string[];
  review: number[];
  order: number[];
  quiz: number[];
}

export type Kind = keyof Tasks;
/** These two hold exactly one key: the kind. */
export type Task = Partial<Tasks>;
export type Answer = Partial<Answers>;

export interface Range {
  start: { line: number; offset: number };
  end: { line: number; offset: number };
}

export interface Report {
  rule: string;
  severity: "error" | "warning" | "style";
  range: Range;
  message: Message;
  path: { range: Range; message: Message }[];
  fix: { title: Message; edits: { range: Range; text: string }[] } | null;
  blocks: boolean;
}

export interface Verdict {
  passed: boolean;
  outcome: "passed" | "failed" | "unsupported" | "out_of_budget" | "refused" | "broken";
  conditions: Condition[];
  findings: Report[];
  feedback: { text: string; about: number | null; right: boolean }[];
  run: Run | null;
  survived: { scenarios: number; failures: number; interleavings: number } | null;
}

export interface Condition {
  id: string;
  text: Message | string;
  met: boolean | null;
  details: (Message | string)[];
  place: Place | null;
}

export interface Run {
  title: string;
  setup: Setup;
  moves: Move[];
}

export interface Trace {
  frames: Frame[];
  halt: Halt | null;
}

export interface Halt {
  kind: "syntax" | "unsupported" | "budget" | "setup";
  message: Message;
  place: Place | null;
}

export interface Frame {
  move: Move | null;
  events: TraceEvent[];
  state: Snapshot;
}

export type EventKind =
  | "begin"
  | "commit"
  | "rollback"
  | "savepoint"
  | "read"
  | "write"
  | "lock"
  | "wait"
  | "error"
  | "external"
  | "output"
  | "log"
  | "end";

export interface TraceEvent {
  client: number;
  kind: EventKind;
  message: Message;
  place: Place | null;
  sql: string | null;
  rows: Rows | null;
}

export interface Rows {
  columns: string[];
  rows: string[][];
}

export interface Snapshot {
  clock: number;
  clients: ClientView[];
  tables: TableView[];
  locks: LockView[];
}

export interface ClientView {
  name: string;
  next: { message: Message; stack: Place[]; fallible: boolean } | null;
  waits_for: number[];
  depth: number;
  failed: boolean;
  savepoints: string[];
  variables: [string, string][];
  error: { text: string; place: Place | null } | null;
}

export interface TableView {
  name: string;
  columns: string[];
  rows: { versions: VersionView[] }[];
}

export interface VersionView {
  values: string[] | null;
  uncommitted_by: number | null;
  seen_by: number[];
}

export interface LockView {
  client: number;
  target: Message;
  exclusive: boolean;
  granted: boolean;
}
