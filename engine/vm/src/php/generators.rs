//! Frames that are set aside and resumed. The `Generator` class in `prelude/iterators.php` does the rest.

use super::{
    cost,
    objects::{check_sizes, unknown},
    session::Php,
};
use crate::{
    Link, Value, VmResult,
    code::Address,
    limits,
    machine::{Frame, Returns},
};

/// A frame with its part of the stack. It is empty while the code runs, and after its end.
#[derive(Clone, Default, Hash)]
struct Suspended(Option<(Frame, Vec<Value>)>);

impl Php<'_, '_> {
    /// Gives the home of a copy of the running frame, which will go on from `start`.
    pub fn copy_frame(&mut self, start: Address) -> VmResult<Value> {
        let frame = Frame { next: start, ..self.run.frame().clone() };
        let values = self.run.machine.stack[frame.base as usize..].to_vec();
        check_sizes(&values)?;
        Ok(self.allocate(Suspended(Some((frame, values)))))
    }

    /// Makes `__resume` return what is yielded. That call left the frame's home on the stack, under the frame.
    pub fn yield_top(&mut self) -> VmResult<()> {
        let yielded = self.run.pop();
        let frame = self.run.machine.frames.pop().ok_or_else(|| unknown("yield"))?;
        let values = self.run.machine.stack.split_off(frame.base as usize);
        self.run.cx.work(values.len());
        check_sizes(&values)?;
        let suspended = Suspended(Some((frame, values)));
        let home = self.run.pop();
        if let Some(place) = self.run.cx.heap.get_mut(&home) {
            *place = suspended;
        }
        self.run.push(yielded);
        Ok(())
    }

    pub fn is_suspended(&self, home: &Value) -> bool {
        self.run.cx.heap.get::<Suspended>(home).is_some_and(|suspended| suspended.0.is_some())
    }

    /// Puts the frame back on top, so that a value pushed next is the result of its `yield`.
    pub fn resume(&mut self, home: &Value) -> VmResult<()> {
        let taken = self.run.cx.heap.get_mut(home).and_then(|suspended: &mut Suspended| suspended.0.take());
        let (frame, values) = taken.ok_or_else(|| unknown("Generator"))?;
        if self.run.machine.frames.len() >= limits::CALL_DEPTH {
            return Err(limits::too_deep());
        }
        self.run.cx.work(cost::ENTRY * values.len());
        let place = self.run.machine.stack.len() as u32;
        let base = place + 1;
        let moved = values.into_iter().map(|value| match value {
            Value::Link(Link::Stack(at)) if at >= frame.base => {
                Value::Link(Link::Stack(at - frame.base + base))
            }
            other => other,
        });
        self.run.machine.stack.extend([home.clone()].into_iter().chain(moved));
        self.run.machine.frames.push(Frame { base, returns: Returns::Into(place), ..frame });
        Ok(())
    }
}
