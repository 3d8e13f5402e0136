//! PostgreSQL's serializable snapshot isolation.
//!
//! A transaction that reads what a concurrent one overwrites must come before it in any serial order.
//! Two such conflicts in a row, whose last transaction commits first, may close a cycle, so one of the
//! transactions is cancelled. Tables here are small: a heap and an index are one page each.

use super::{Stop, TableId, table::TransactionId};

/// More row locks than this on one page are merged into a page lock (`max_pred_locks_per_page`).
const ROWS_PER_PAGE_LOCK: usize = 2;

/// What a predicate lock covers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    Table,
    Page,
    /// The version at a heap position.
    Row(u32),
    Index(usize),
}

#[derive(Debug, Clone, Hash)]
pub struct Member {
    pub id: TransactionId,
    pub reads: Vec<(TableId, Target)>,
    /// The number of commits before its snapshot.
    after: u32,
    committed: Option<u32>,
    read_only: bool,
    doomed: bool,
    /// The commit of the earliest transaction that overwrote its reads and committed before it.
    overwritten_at: Option<u32>,
}

#[derive(Debug, Clone, Default, Hash)]
pub struct Graph {
    /// Sorted by id. Committed members stay until no transaction is left open.
    pub members: Vec<Member>,
    /// Sorted pairs of a reader and a writer.
    conflicts: Vec<(TransactionId, TransactionId)>,
    commits: u32,
}

impl Member {
    pub fn is_open(&self) -> bool {
        self.committed.is_none()
    }

    fn overlaps(&self, open: &Self) -> bool {
        self.id != open.id && !self.doomed && self.committed.is_none_or(|at| at > open.after)
    }
}

impl Graph {
    fn find(&self, id: TransactionId) -> Option<usize> {
        self.members.binary_search_by_key(&id, |member| member.id).ok()
    }

    pub fn size(&self) -> usize {
        self.members.iter().map(|member| 1 + member.reads.len() / 4).sum::<usize>() + self.conflicts.len()
    }

    fn conflict(&self, reader: TransactionId, writer: TransactionId) -> bool {
        self.conflicts.binary_search(&(reader, writer)).is_ok()
    }

    pub fn tracks(&self, id: TransactionId) -> bool {
        self.find(id).is_some()
    }

    pub fn open_writers(&self) -> Vec<TransactionId> {
        self.members
            .iter()
            .filter(|member| member.is_open() && !member.read_only)
            .map(|member| member.id)
            .collect()
    }

    /// Whether the writer has committed, and must come before a commit that the reader's snapshot shows.
    pub fn spoils_snapshot(&self, writer: TransactionId, reader: TransactionId) -> bool {
        self.find(writer).zip(self.find(reader)).is_some_and(|(writer, reader)| {
            self.members[writer].overwritten_at.is_some_and(|at| at <= self.members[reader].after)
        })
    }

    fn readers_of(&self, writer: TransactionId) -> impl Iterator<Item = &Member> {
        self.members.iter().filter(move |member| self.conflict(member.id, writer))
    }

    /// When the first of those who overwrote this transaction's reads committed.
    fn first_overwrite(&self, reader: TransactionId) -> Option<u32> {
        let writers = self.members.iter().filter(|member| self.conflict(reader, member.id));
        writers.filter_map(|writer| writer.committed).min()
    }

    pub fn join(&mut self, id: TransactionId, read_only: bool) {
        let (reads, after) = (Vec::new(), self.commits);
        let member =
            Member { id, reads, after, committed: None, read_only, doomed: false, overwritten_at: None };
        self.members.insert(self.members.partition_point(|member| member.id < id), member);
    }

    /// Takes predicate locks. `writers` made the changes that the scan met and could not see;
    /// it is `None` if the scan met no row at all.
    pub fn read(
        &mut self,
        id: TransactionId,
        table: TableId,
        targets: &[Target],
        writers: Option<&Vec<TransactionId>>,
    ) -> Result<(), Stop> {
        let Some(me) = self.find(id) else { return Ok(()) };
        targets.iter().for_each(|&target| self.lock(me, table, target));
        let Some(writers) = writers else { return Ok(()) };
        if self.members[me].doomed {
            return Err(Stop::Unserializable);
        }
        for &writer in writers {
            let Some(other) = self.find(writer) else { continue };
            let (reader, writer) = (&self.members[me], &self.members[other]);
            let harmless = reader.read_only
                && !writer.is_open()
                && writer.overwritten_at.is_none_or(|at| reader.after < at);
            if writer.overlaps(reader) && !harmless {
                self.add_conflict(me, other, me)?;
            }
        }
        Ok(())
    }

    fn lock(&mut self, me: usize, table: TableId, target: Target) {
        let reads = &mut self.members[me].reads;
        let covered = matches!(target, Target::Row(_))
            && [Target::Page, Target::Table].iter().any(|&wider| reads.contains(&(table, wider)));
        if let (Err(at), false) = (reads.binary_search(&(table, target)), covered) {
            reads.insert(at, (table, target));
        }
        let is_row = |read: &(TableId, Target)| read.0 == table && matches!(read.1, Target::Row(_));
        if reads.iter().filter(|read| is_row(read)).count() > ROWS_PER_PAGE_LOCK {
            reads.retain(|read| !is_row(read));
            self.lock(me, table, Target::Page);
        }
    }

    /// Records a conflict with every concurrent reader of these targets.
    pub fn write(
        &mut self,
        id: TransactionId,
        table: TableId,
        targets: &[Target],
        outermost: bool,
    ) -> Result<(), Stop> {
        let Some(me) = self.find(id) else { return Ok(()) };
        if self.members[me].doomed {
            return Err(Stop::Unserializable);
        }
        for &target in targets {
            for other in 0..self.members.len() {
                let reader = &self.members[other];
                if reader.overlaps(&self.members[me]) && reader.reads.contains(&(table, target)) {
                    self.add_conflict(other, me, me)?;
                }
            }
            // The write lock now guards the row, unless a rollback to a savepoint can take it away.
            if outermost && matches!(target, Target::Row(_)) {
                self.members[me].reads.retain(|read| *read != (table, target));
            }
        }
        Ok(())
    }

    fn add_conflict(&mut self, from: usize, to: usize, me: usize) -> Result<(), Stop> {
        let (reader, writer) = (&self.members[from], &self.members[to]);
        let Err(at) = self.conflicts.binary_search(&(reader.id, writer.id)) else { return Ok(()) };
        let could_follow = |member: &Member, commit: u32| {
            member.committed.is_none_or(|own| commit <= own) && (!member.read_only || commit <= member.after)
        };
        let writer_is_pivot = match writer.committed {
            Some(_) => writer.overwritten_at.is_some(),
            None => self.first_overwrite(writer.id).is_some_and(|commit| could_follow(reader, commit)),
        };
        let reader_is_pivot = writer.committed.is_some_and(|commit| {
            !reader.read_only
                && self.readers_of(reader.id).any(|first| !first.doomed && could_follow(first, commit))
        });
        let conflict = (reader.id, writer.id);
        if writer_is_pivot || reader_is_pivot {
            if to == me || !writer.is_open() {
                return Err(Stop::Unserializable);
            }
            self.members[to].doomed = true;
        }
        self.conflicts.insert(at, conflict);
        Ok(())
    }

    /// Commits, dooming every open transaction that this makes the middle of a dangerous structure.
    pub fn commit(&mut self, id: TransactionId, wrote: bool) -> Result<(), Stop> {
        let Some(me) = self.find(id) else { return Ok(()) };
        if self.members[me].doomed {
            return Err(Stop::Unserializable);
        }
        for pivot in 0..self.members.len() {
            let member = &self.members[pivot];
            let threatens =
                |first: &Member| first.id == id || first.is_open() && !first.read_only && !first.doomed;
            if member.is_open() && self.conflict(member.id, id) && self.readers_of(member.id).any(threatens) {
                self.members[pivot].doomed = true;
            }
        }
        self.commits += 1;
        let overwritten_at = self.first_overwrite(id).filter(|_| wrote);
        let member = &mut self.members[me];
        (member.committed, member.read_only, member.overwritten_at) =
            (Some(self.commits), !wrote, overwritten_at);
        self.forget_if_idle();
        Ok(())
    }

    pub fn leave(&mut self, id: TransactionId) {
        self.members.retain(|member| member.id != id);
        self.conflicts.retain(|&(reader, writer)| reader != id && writer != id);
        self.forget_if_idle();
    }

    fn forget_if_idle(&mut self) {
        if !self.members.iter().any(Member::is_open) {
            *self = Self::default();
        }
    }
}
