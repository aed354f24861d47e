//! Every stream that a page calls for. The PDF library leaves out what it cannot find, and gives no warning.

use std::collections::{HashMap, HashSet};

use hayro::hayro_syntax::content::TypedIter;
use hayro::hayro_syntax::content::ops::TypedInstruction;
use hayro::hayro_syntax::object::dict::keys::{BBOX, CONTENTS, FORM, IMAGE, RESOURCES, SUBTYPE};
use hayro::hayro_syntax::object::{Array, Name, Stream};
use hayro::hayro_syntax::page::{Page, Resources};

use super::colour_space::ColourSpace;
use super::loss::{check_packing, lost_part};
use super::picture_stream::stated_size;
use crate::capture::fault::Fault;

/// The colour spaces of a page's pictures, by the text of their dictionaries. They depend on the page's resources,
/// which the PDF library does not hand over with a picture.
#[derive(Default)]
pub(super) struct Inventory(HashMap<Vec<u8>, ColourSpace>);

impl Inventory {
    /// Refuses a page that has lost a content stream, a form or a picture.
    pub fn of(page: &Page) -> Result<Self, Fault> {
        check_contents(page)?;
        let mut inventory = Self::default();
        let mut forms = inventory.list(page.typed_operations(), page.resources())?;
        let mut listed = HashSet::new();
        while let Some((form, inherited)) = forms.pop() {
            if listed.insert(form.obj_id()) {
                let resources = form.dict().get(RESOURCES).map_or(inherited, Resources::new);
                forms.extend(inventory.list(TypedIter::new(&whole_contents(&form)?), &resources)?);
            }
        }
        Ok(inventory)
    }

    pub fn colour_space(&self, picture: &Stream) -> ColourSpace {
        self.0.get(picture.dict().data()).cloned().unwrap_or_default()
    }

    /// Enters the pictures that `instructions` draw, and gives the forms, each with the resources around it.
    fn list<'a>(
        &mut self,
        mut instructions: TypedIter,
        resources: &Resources<'a>,
    ) -> Result<Vec<(Stream<'a>, Resources<'a>)>, Fault> {
        let (mut forms, mut names) = (Vec::new(), HashSet::new());
        while let Some(instruction) = instructions.next() {
            match instruction {
                TypedInstruction::InlineImage(picture) => self.enter(picture.0, resources)?,
                TypedInstruction::XObject(name) if names.insert(name.0.to_vec()) => {
                    let part = resources.get_x_object(name.0).ok_or_else(lost_part)?;
                    match part.dict().get::<Name>(SUBTYPE).as_deref() {
                        Some(IMAGE) => self.enter(&part, resources)?,
                        Some(FORM) if part.dict().contains_key(BBOX) => forms.push((part, resources.clone())),
                        _ => return Err(lost_part()),
                    }
                }
                _ => {}
            }
        }
        Ok(forms)
    }

    fn enter(&mut self, picture: &Stream, resources: &Resources) -> Result<(), Fault> {
        stated_size(picture.dict())?;
        self.0.insert(picture.dict().data().to_vec(), ColourSpace::of_picture(picture.dict(), resources)?);
        Ok(())
    }
}

fn check_contents(page: &Page) -> Result<(), Fault> {
    let (streams, stated): (Vec<Stream>, usize) = match page.raw().get::<Array>(CONTENTS) {
        Some(list) => (list.iter().collect(), list.raw_iter().count()),
        None => (page.raw().get(CONTENTS).into_iter().collect(), page.raw().contains_key(CONTENTS).into()),
    };
    if streams.len() < stated {
        return Err(lost_part());
    }
    streams.iter().try_for_each(|stream| whole_contents(stream).map(drop))
}

fn whole_contents(stream: &Stream) -> Result<Vec<u8>, Fault> {
    check_packing(stream)?;
    Ok(stream.decoded_data().map_err(|_| Fault::damaged("the page's contents cannot be read"))?.into_owned())
}
