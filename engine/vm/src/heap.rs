//! One client's mutable objects. A copy shares them all until one is changed.

use super::{Fingerprint, Name, ObjectId, Value, limits};
use std::{
    any::Any,
    hash::{Hash, Hasher},
    rc::Rc,
};
use txlab_base::hash;

const CHUNK: usize = 16;
/// An object's slot and the header of its allocation.
const OBJECT_OVERHEAD: u64 = 72;

/// Collects the objects that the hashed data refers to.
#[derive(Default)]
struct Tracer {
    found: Vec<u32>,
    words: usize,
}

impl Hasher for Tracer {
    fn finish(&self) -> u64 {
        0
    }

    fn write(&mut self, _: &[u8]) {
        self.words += 1;
    }

    fn write_i32(&mut self, id: i32) {
        self.found.push(id.cast_unsigned());
    }
}

/// Holds any `Clone + Hash` type. The hash must cover all that the program could ever learn from it.
#[derive(Clone, Default)]
pub struct Heap {
    chunks: Vec<Rc<Vec<Slot>>>,
    /// The sum of the slots' hashes.
    sum: u64,
    /// The sum of the weights of the slots that have a hash.
    hashed_bytes: u64,
    /// The weight of all the objects that it had to copy, because another copy of the heap shared them.
    copied_bytes: u64,
    /// Objects whose hash is out of date.
    changed: Vec<u32>,
    /// Bytes allocated since memory was last measured.
    pub allocated: u64,
}

#[derive(Clone)]
struct Slot {
    object: Rc<dyn Object>,
    hash: Option<u64>,
    /// Its weight when it was last hashed.
    bytes: u64,
}

trait Object: Any {
    fn copy(&self) -> Rc<dyn Object>;
    fn feed(&self, hasher: &mut Fingerprint);
    fn trace(&self, tracer: &mut Tracer);
    fn weight(&self) -> u64;
}

impl<T: Clone + Hash + 'static> Object for T {
    fn copy(&self) -> Rc<dyn Object> {
        Rc::new(self.clone())
    }

    fn feed(&self, hasher: &mut Fingerprint) {
        self.hash(hasher);
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.hash(tracer);
    }

    fn weight(&self) -> u64 {
        OBJECT_OVERHEAD + hash::weight(self)
    }
}

#[derive(Debug, Clone, Default, Hash)]
pub(super) struct Array {
    pub items: Vec<Value>,
    pub fixed: bool,
}

#[derive(Debug, Clone, Default, Hash)]
pub(super) struct Structure {
    pub fields: Vec<(Name, Value)>,
    pub fixed: bool,
}

impl Heap {
    pub fn add<T: Clone + Hash + 'static>(&mut self, object: T) -> Value {
        self.insert(Rc::new(object))
    }

    pub fn get<T: 'static>(&self, value: &Value) -> Option<&T> {
        self.any(value)?.downcast_ref()
    }

    pub fn get_mut<T: 'static>(&mut self, value: &Value) -> Option<&mut T> {
        self.get::<T>(value)?;
        self.any_mut(value.as_object()?)?.downcast_mut()
    }

    pub fn new_array(&mut self, items: Vec<Value>) -> Value {
        self.add(Array { items, fixed: false })
    }

    pub fn new_structure(&mut self, fields: Vec<(Name, Value)>) -> Value {
        self.add(Structure { fields, fixed: false })
    }

    pub fn array(&self, value: &Value) -> Option<&[Value]> {
        Some(&self.get::<Array>(value)?.items)
    }

    pub fn structure(&self, value: &Value) -> Option<&[(Name, Value)]> {
        Some(&self.get::<Structure>(value)?.fields)
    }

    /// `Структура.Вставить`.
    pub fn insert_field(&mut self, structure: &Value, name: &Name, value: Value) {
        let Some(Structure { fields, .. }) = self.get_mut(structure) else { return };
        match fields.iter_mut().find(|(field, _)| field == name) {
            Some(field) => field.1 = value,
            None => fields.push((name.clone(), value)),
        }
    }

    fn insert(&mut self, object: Rc<dyn Object>) -> Value {
        self.allocated += (*object).weight();
        if self.chunks.last().is_none_or(|chunk| chunk.len() == CHUNK) {
            self.chunks.push(Rc::default());
        }
        let last = self.chunks.len() - 1;
        let chunk = Rc::make_mut(&mut self.chunks[last]);
        let id = (last * CHUNK + chunk.len()) as u32;
        chunk.push(Slot { object, hash: None, bytes: 0 });
        self.changed.push(id);
        ObjectId(id).into()
    }

    pub(super) fn any(&self, value: &Value) -> Option<&dyn Any> {
        let id = value.as_object()?.0 as usize;
        Some(&*self.chunks.get(id / CHUNK)?.get(id % CHUNK)?.object)
    }

    fn any_mut(&mut self, ObjectId(id): ObjectId) -> Option<&mut dyn Any> {
        let slot = &mut Rc::make_mut(&mut self.chunks[id as usize / CHUNK])[id as usize % CHUNK];
        if let Some(hash) = slot.hash.take() {
            self.sum = self.sum.wrapping_sub(hash);
            self.hashed_bytes -= slot.bytes;
            self.changed.push(id);
        }
        if Rc::strong_count(&slot.object) > 1 {
            self.copied_bytes += slot.bytes + (CHUNK * size_of::<Slot>()) as u64;
            slot.object = (*slot.object).copy();
        }
        Some(Rc::get_mut(&mut slot.object)?)
    }

    /// Whether an object can be reached from these values, and the work that it took to find out.
    pub(super) fn reaches(&self, roots: &[Value], wanted: &Value) -> (bool, usize) {
        let (mut tracer, mut seen) = (Tracer::default(), vec![false; self.chunks.len() * CHUNK]);
        roots.hash(&mut tracer);
        while let Some(id) = tracer.found.pop() {
            if !std::mem::replace(&mut seen[id as usize], true) {
                (*self.chunks[id as usize / CHUNK][id as usize % CHUNK].object).trace(&mut tracer);
            }
        }
        (wanted.as_object().is_some_and(|id| seen[id.0 as usize]), self.chunks.len() + tracer.words / 2)
    }

    /// Hashes only what has changed since the last call. The result means nothing past the limit on memory.
    pub(super) fn fingerprint(&mut self, work: &mut u64) -> u64 {
        for id in self.changed.drain(..) {
            if self.hashed_bytes > limits::MEMORY_BYTES {
                break;
            }
            let slot = &mut Rc::make_mut(&mut self.chunks[id as usize / CHUNK])[id as usize % CHUNK];
            let mut hasher = Fingerprint::within(limits::MEMORY_BYTES.saturating_sub(self.hashed_bytes));
            hasher.write_u32(id);
            (*slot.object).feed(&mut hasher);
            *work += hasher.work();
            slot.hash = Some(hasher.finish());
            slot.bytes = OBJECT_OVERHEAD + hasher.bytes();
            self.hashed_bytes += slot.bytes;
            self.sum = self.sum.wrapping_add(hasher.finish());
        }
        self.sum
    }

    /// The weight of its objects and of the copies that it has made. Only the changed objects are weighed.
    pub(super) fn memory(&self, work: &mut u64) -> u64 {
        let changed = self.changed.iter().map(|&id| &self.chunks[id as usize / CHUNK][id as usize % CHUNK]);
        let changed_bytes: u64 =
            changed.fold(
                0,
                |sum, slot| {
                    if sum > limits::MEMORY_BYTES { sum } else { sum + (*slot.object).weight() }
                },
            );
        *work += changed_bytes.min(limits::MEMORY_BYTES) / limits::COPIED_BYTES_PER_WORK;
        self.hashed_bytes + changed_bytes + self.copied_bytes
    }

    /// What a clone takes before anything in it is changed.
    pub(super) fn clone_bytes(&self) -> u64 {
        (size_of_val(&self.chunks[..]) + size_of_val(&self.changed[..])) as u64
    }
}
