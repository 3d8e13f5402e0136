//! Properties, indexes and methods of any value: finds whether the library or the host has it.

use super::{
    Args, Env, cost,
    library::{self, Receiver},
};
use crate::{Name, Reply, Stop, Value, VmResult};

impl Env<'_, '_> {
    pub fn receiver(&self, value: &Value) -> Receiver {
        library::receiver(self.cx.heap, value)
    }

    fn not_an_object(&self, name: &Name) -> Stop {
        let russian = "Значение не является значением объектного типа";
        self.cx.fault_about(russian, "The value is not of an object type", name.written())
    }

    pub fn property(&mut self, object: &Value, name: &Name) -> VmResult<Option<Value>> {
        match self.receiver(object) {
            Receiver::Host => self.host.get(self.cx, object, name),
            Receiver::Primitive => Ok(None),
            receiver => library::property(self, receiver, object, name),
        }
    }

    pub fn get(&mut self, object: &Value, name: &Name) -> VmResult<Value> {
        self.property(object, name)?.ok_or_else(|| match self.receiver(object) {
            Receiver::Primitive => self.not_an_object(name),
            _ if library::may_lack(self.cx.heap, object, name) => Stop::unsupported(name.written()),
            _ => self.cx.no_property(name),
        })
    }

    fn try_set(&mut self, object: &Value, name: &Name, value: Value) -> VmResult<bool> {
        match self.receiver(object) {
            Receiver::Host => self.host.set(self.cx, object, name, value),
            receiver => library::set_property(self, receiver, object, name, value),
        }
    }

    pub fn set(&mut self, object: &Value, name: &Name, value: Value) -> VmResult<()> {
        // `Missing` stands for the global context.
        if *object != Value::Missing {
            if self.try_set(object, name, value)? {
                return Ok(());
            }
            self.get(object, name)?;
        }
        Err(self.cx.read_only(name))
    }

    /// The library's collection that stands for a value in `Для Каждого` and under a numeric index.
    fn collection(&mut self, object: &Value) -> VmResult<Option<Value>> {
        match self.receiver(object) {
            Receiver::Host => self.host.items(self.cx, object),
            _ if library::lacks_items(self.cx.heap, object) => {
                Err(Stop::unsupported(&library::peek(self.host, self.cx.heap, object)))
            }
            _ => Ok(library::length(self.cx.heap, object).map(|_| object.clone())),
        }
    }

    pub fn iterable(&mut self, object: &Value) -> VmResult<Value> {
        self.collection(object)?
            .ok_or_else(|| self.cx.fault("Итератор для значения не определен", "The value has no iterator"))
    }

    fn no_index(&self) -> Stop {
        let russian = "Получение элемента по индексу для значения не определено";
        self.cx.fault(russian, "Getting an item by index is not defined for the value")
    }

    pub fn index(&mut self, object: &Value, index: &Value) -> VmResult<Value> {
        match (self.receiver(object), index) {
            (Receiver::Map, _) => library::map_index(self, object, index),
            (Receiver::Primitive, _) => Err(self.no_index()),
            (Receiver::Array, _) => library::element(self, object, index),
            (_, Value::Text(name)) => self.get(object, &cost::name(self.cx, name)?),
            (Receiver::Structure, _) => Err(self.no_index()),
            _ => {
                let collection = self.collection(object)?.ok_or_else(|| self.no_index())?;
                library::element(self, &collection, index)
            }
        }
    }

    pub fn set_index(&mut self, object: &Value, index: &Value, value: Value) -> VmResult<()> {
        match (self.receiver(object), index) {
            (Receiver::Map | Receiver::Array, _) | (Receiver::Row, Value::Number(_)) => {
                library::set_element(self, object, index, value)
            }
            (Receiver::Primitive, _) => Err(self.no_index()),
            (_, Value::Text(name)) => self.set(object, &cost::name(self.cx, name)?, value),
            _ => Err(self.no_index()),
        }
    }

    pub fn method(&mut self, object: &Value, name: &Name, arguments: &[Value]) -> VmResult<Reply> {
        match self.receiver(object) {
            Receiver::Primitive => Err(self.not_an_object(name)),
            Receiver::Host => match self.host.method(self.cx, object, name, arguments)? {
                Reply::Forward(inner) if inner != *object => self.method(&inner, name, arguments),
                reply => Ok(reply),
            },
            _ => library::method(self, name, Args { this: object, values: arguments }).map(Reply::Value),
        }
    }

    pub fn construct(&mut self, name: &Name, args: Args) -> VmResult<Value> {
        if name.key().is_empty() {
            let name = match args.get(0) {
                Value::Type(found) => found.name(),
                Value::Text(name) if !name.is_empty() => name,
                _ => return Err(self.cx.wrong_argument(1)),
            };
            self.cx.charge(cost::size(self.cx.heap, args.get(1)))?;
            let arguments = self.cx.heap.array(args.get(1)).unwrap_or_default().to_vec();
            return self.construct(&cost::name(self.cx, name)?, Args::of(&arguments));
        }
        // A type of references gives the empty one.
        let reference =
            || Some(self.host.find_type(name)?.empty().clone()).filter(|empty| *empty != Value::Undefined);
        let reference = name.key().contains('.').then(reference).flatten();
        match reference.or(self.host.construct(self.cx, name, args.values)?) {
            Some(value) => Ok(value),
            None => library::construct(self, name, args),
        }
    }

    /// `ЗаполнитьЗначенияСвойств`.
    pub fn fill(
        &mut self,
        target: &Value,
        source: &Value,
        only: Option<Vec<Name>>,
        except: &[Name],
    ) -> VmResult<()> {
        let names_of = |env: &Self, value: &Value| match env.receiver(value) {
            Receiver::Host => env.host.properties(env.cx.heap, value),
            _ => library::property_names(env.cx.heap, value),
        };
        for (number, value) in [(1, target), (2, source)] {
            if self.receiver(value) == Receiver::Primitive {
                return Err(self.cx.wrong_argument(number));
            }
        }
        if let Some(names) = only {
            // The platform goes from the end, which shows when a name is wrong.
            for name in names.iter().rev() {
                let value = self.get(source, name)?;
                self.set(target, name, value)?;
            }
            return Ok(());
        }
        // Reading only what the target has spares hidden reads, and finds either spelling of a name.
        let mut names = names_of(self, target);
        if self.receiver(target) == Receiver::Host {
            names = names_of(self, source).into_iter().chain(names).collect();
        }
        for name in &names {
            cost::lookup(self.cx, name, cost::CALL + except.len())?;
            if !except.contains(name)
                && let Some(value) = self.property(source, name)?
            {
                self.try_set(target, name, value)?;
            }
        }
        Ok(())
    }
}
