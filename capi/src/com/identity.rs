//! What an interface pointer points to, and its reference count.

use std::any::{Any, TypeId};
use std::cell::{Cell, OnceCell, RefCell};
use std::ptr;
use std::rc::{Rc, Weak};

use parking_lot::{ReentrantMutex, ReentrantMutexGuard};

use super::private_data::PrivateData;
use crate::refusal::{OrInvalid, Result, ensure, ensure_or};
use crate::sdk::{E_NOINTERFACE, Guid};

/// One entry of a vtable.
#[repr(transparent)]
pub struct Slot(#[allow(dead_code, reason = "only programs read it")] pub *const ());

// SAFETY: a slot is the address of a function, which any thread may read.
unsafe impl Sync for Slot {}

pub struct Interface {
    /// Its own and those that it extends, but for `IUnknown`.
    pub ids: &'static [Guid],
    pub slots: &'static [Slot],
}

pub trait Object: Any {
    fn identity(&self) -> &Identity;
}

/// The part of an object that a program points to.
#[repr(C)]
#[derive(Default)]
pub struct Identity {
    /// Never read here: overlays put their own in its place.
    vtable: Cell<Option<&'static Slot>>,
    references: Cell<u32>,
    link: OnceCell<Link>,
    /// The object itself, while the program holds it.
    held: Cell<Option<Rc<dyn Any>>>,
    pub(super) private_data: RefCell<PrivateData>,
}

/// Made when the program first gets the pointer.
struct Link {
    interface: &'static Interface,
    object: Weak<dyn Any>,
    /// The object's type. Asking `object` for it would cost each call a second indirect jump.
    kind: TypeId,
    /// Which of the object's surfaces or volumes this is.
    part: Option<usize>,
    /// The object's own identity, which counts for all its parts.
    counter: This,
    /// The device of a resource, or the Direct3D object of a device.
    parent: This,
    is_threaded: bool,
}

impl Identity {
    /// Whether the program holds a reference to the object.
    pub fn is_held(&self) -> bool {
        self.references.get() > 0
    }
}

/// An interface pointer, or null.
#[repr(transparent)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct This(*const Identity);

/// Serialises the calls on Direct3D objects and on multithreaded devices.
static THREADS: ReentrantMutex<()> = ReentrantMutex::new(());

impl This {
    pub const NULL: Self = Self(ptr::null());

    #[inline(always)]
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// Do not keep the result past a release.
    #[inline(always)]
    pub(super) fn identity(&self) -> Result<&Identity> {
        // SAFETY: a `This` is null, or comes from `hand_out` and its object is alive: the program
        // may only pass such pointers, and a link's counter and parent outlive the link.
        unsafe { self.0.as_ref() }.or_invalid("an interface pointer is null")
    }

    #[inline(always)]
    fn link(&self) -> Result<&Link> {
        self.identity()?.link.get().or_invalid("the object was never handed out")
    }

    #[inline(always)]
    pub(super) fn lock(self) -> Option<ReentrantMutexGuard<'static, ()>> {
        #[inline(never)]
        fn take() -> ReentrantMutexGuard<'static, ()> {
            THREADS.lock()
        }
        self.link().is_ok_and(|link| link.is_threaded).then(take)
    }

    /// Gives the program a reference to a child of this object.
    pub fn hand_out<T: Object>(self, child: &Rc<T>, interface: &'static Interface) -> Self {
        self.hand_out_part(child, child.identity(), None, interface)
    }

    /// As [`This::hand_out`], for one part of the child, whose identity lives as long as the child.
    pub fn hand_out_part<T: Object>(
        self,
        child: &Rc<T>,
        identity: &Identity,
        part: Option<usize>,
        interface: &'static Interface,
    ) -> Self {
        let is_threaded = self.link().is_ok_and(|link| link.is_threaded);
        self.link_child(child, identity, part, interface, is_threaded)
    }

    /// As [`This::hand_out`], for an object that decides whether it and its children take the lock.
    pub fn hand_out_root<T: Object>(
        self,
        root: &Rc<T>,
        interface: &'static Interface,
        is_threaded: bool,
    ) -> Self {
        self.link_child(root, root.identity(), None, interface, is_threaded)
    }

    fn link_child<T: Object>(
        self,
        child: &Rc<T>,
        identity: &Identity,
        part: Option<usize>,
        interface: &'static Interface,
        is_threaded: bool,
    ) -> Self {
        identity.link.get_or_init(|| {
            identity.vtable.set(interface.slots.first());
            let (object, counter) = (Rc::<T>::downgrade(child), Self(child.identity()));
            Link {
                interface,
                object,
                kind: TypeId::of::<T>(),
                part,
                counter,
                parent: self,
                is_threaded,
            }
        });
        Self(identity).acquire()
    }

    /// `AddRef`, for a pointer that goes to the program.
    pub fn acquire(self) -> Self {
        self.add_reference();
        self
    }

    /// `AddRef`.
    pub fn add_reference(self) -> u32 {
        let _lock = self.lock();
        let Ok(link) = self.link() else { return 0 };
        let Ok(counter) = link.counter.identity() else { return 0 };
        let references = counter.references.get().saturating_add(1);
        counter.references.set(references);
        if references == 1 {
            counter.held.set(link.object.upgrade());
            if !link.parent.is_null() {
                link.parent.add_reference();
            }
        }
        references
    }

    /// `Release`. An object that only its device keeps has a count of 0, which stays 0.
    pub fn release(self) -> u32 {
        let _lock = self.lock();
        let Ok(&Link { counter, parent, .. }) = self.link() else { return 0 };
        let Ok(counter) = counter.identity() else { return 0 };
        let Some(references) = counter.references.get().checked_sub(1) else { return 0 };
        counter.references.set(references);
        if references == 0 {
            let object = counter.held.take();
            drop(object);
            if !parent.is_null() {
                parent.release();
            }
        }
        references
    }

    /// `QueryInterface`.
    pub fn query(self, id: Guid) -> Result<Self> {
        const UNKNOWN: Guid = Guid::new(0x00000000_0000_0000_c000_000000000046);
        let has_it = id == UNKNOWN || self.link()?.interface.ids.contains(&id);
        ensure_or(E_NOINTERFACE, has_it, "the object has no such interface")?;
        Ok(self.acquire())
    }

    /// The device of a resource, or the Direct3D object of a device.
    #[inline(always)]
    pub fn parent(self) -> Result<Self> {
        Ok(self.link()?.parent)
    }

    /// The object behind the pointer.
    #[inline(always)]
    pub fn object<T: Object>(self) -> Result<Rc<T>> {
        let link = self.link()?;
        ensure(link.part.is_none(), "a surface or volume stands for another kind of object")?;
        link.object()
    }

    /// The object that this is a part of, and the number of the part.
    pub fn part<T: Object>(self) -> Result<(Rc<T>, usize)> {
        let link = self.link()?;
        Ok((link.object()?, link.part.or_invalid("the object is no surface or volume")?))
    }

    /// Refuses an argument of another device, before anything touches its count.
    #[inline(always)]
    pub fn of(self, device: Self) -> Result<Self> {
        ensure(self.parent()? == device, "the object belongs to another device")?;
        Ok(self)
    }

    /// The object behind an argument that may be null.
    #[inline(always)]
    pub fn optional<T: Object>(self, device: Self) -> Result<Option<Rc<T>>> {
        if self.is_null() { Ok(None) } else { self.of(device)?.object().map(Some) }
    }
}

impl Link {
    #[inline(always)]
    fn object<T: Object>(&self) -> Result<Rc<T>> {
        let object = self.object.upgrade().filter(|_| self.kind == TypeId::of::<T>());
        let object = Rc::into_raw(object.or_invalid("the object is of another kind")?);
        // SAFETY: the link was made from an `Rc<T>`, as `kind` says.
        Ok(unsafe { Rc::from_raw(object.cast()) })
    }
}
