//! Compiles a class's own members.

use super::{
    classes::{Class, ClassId},
    compile::{Compiler, File, is_enum_case, spell},
    expressions::constant,
};
use crate::Value;
use txlab_explore::world::Halt;
use txlab_syntax::tree::{self, Expr, ExprKind, FieldKind};

impl File<'_> {
    pub fn class(&self, written: &tree::Class, id: ClassId) -> Result<Class, Halt> {
        let name = written.name.text;
        let is_partial =
            self.origin.hidden && (name.contains('\\') || !written.methods.is_empty() && name != "Throwable");
        let mut class =
            Class { name: name.into(), lineage: vec![name.to_lowercase()], is_partial, ..Class::default() };
        for method in written.methods {
            let compiler = Compiler::new(self, &format!("{name}::{}", method.name.text), id, method.span);
            class.methods.insert(method.name.text.to_lowercase(), compiler.function(method, &[])?);
        }
        if class.methods.contains_key("__tostring") {
            class.lineage.push("stringable".into());
        }
        for field in written.fields {
            let (own, compiler) =
                (field.name.text, Compiler::new(self, field.name.text, id, field.name.span));
            match field.kind {
                FieldKind::Constant => _ = class.constants.insert(own.into(), compiler.member(field, name)?),
                FieldKind::Static => _ = class.statics.insert(own.into(), compiler.member(field, name)?),
                FieldKind::Instance => {
                    let literal = field.initial.map_or(Some(Value::Null), constant);
                    if literal.is_none() {
                        class.initializers.push(compiler.member(field, name)?);
                    }
                    class.defaults.insert(own.into(), literal.unwrap_or(Value::Null));
                    if !field.types.is_empty() {
                        class.types.insert(own.into(), spell(field.types, false).into());
                    }
                }
            }
        }
        let (span, cases) = (written.name.span, written.fields.iter().filter(|field| is_enum_case(field)));
        let own = tree::Name { text: "self", span };
        let cases: Vec<_> = cases
            .map(|case| Expr { kind: ExprKind::StaticMember { class: own, name: case.name }, span })
            .collect();
        if !cases.is_empty() {
            let items: Vec<_> = cases.iter().map(|value| tree::ArrayItem { key: None, value }).collect();
            let initial = Some(&Expr { kind: ExprKind::Array(&items), span });
            let list = tree::Field { name: own, kind: FieldKind::Constant, types: &[], initial };
            class
                .constants
                .insert("__CASES".into(), Compiler::new(self, "cases", id, span).member(&list, name)?);
        }
        Ok(class)
    }
}
