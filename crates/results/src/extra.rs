//! The fields of a record that its struct does not have.
//!
//! Programs build and match the released structs field by field, so those cannot grow. A later
//! field is kept among the extra ones, and a [`Field`] gives it its type.

use std::marker::PhantomData;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Fields of a record beyond those of its struct. Those that this version does not know are kept.
pub type Extra = serde_json::Map<String, serde_json::Value>;

/// An extra field: its key in JSON, and the type of its value.
pub(crate) struct Field<T>(pub &'static str, PhantomData<T>);

impl<T: Serialize + DeserializeOwned> Field<T> {
    pub const fn new(key: &'static str) -> Self {
        Field(key, PhantomData)
    }

    /// A value of another type counts as none.
    pub fn get(&self, extra: &Extra) -> Option<T> {
        T::deserialize(extra.get(self.0)?).ok()
    }

    pub fn set(&self, extra: &mut Extra, value: T) {
        extra.insert(self.0.to_owned(), serde_json::json!(value));
    }

    pub fn clear(&self, extra: &mut Extra) {
        extra.remove(self.0);
    }
}

impl Field<bool> {
    pub fn is_on(&self, extra: &Extra) -> bool {
        self.get(extra) == Some(true)
    }
}
