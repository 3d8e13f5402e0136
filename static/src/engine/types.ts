// The JSON of the engine and the server. `scripts/types` writes the declarations from the Rust types.

import type * as Rust from "txlab-types";

export type * from "txlab-types";
/** The browser has an `Event` of its own. */
export type TraceEvent = Rust.Event;

type KeysOf<Union> = Union extends unknown ? keyof Union : never;
/** The variants of a Rust enum, by name. */
type Variants<Union> = { [Name in KeysOf<Union>]: Extract<Union, Record<Name, unknown>>[Name] };

export type Tasks = Variants<Rust.Task>;
export type Answers = Variants<Rust.Answer>;
export type Kind = keyof Tasks;

/** Lets any variant be asked for by name, as in `task.code`. */
type Askable<Union, Each = Union> = Each extends unknown ? Each & Partial<Variants<Union>> : never;

export type Task = Askable<Rust.Task>;
export type Answer = Askable<Rust.Answer>;
