//! What a distribution's handle holds.

use std::sync::Arc;

use simd_normal::{Distribution, Float, Method, MultivariateNormal};

use crate::each::Each;
use crate::pointer::handle;
use crate::status::{Outcome, Status};

/// A distribution of float or of double, whose parameters have been checked. It keeps no
/// pointer to them. Free it with simd_normal_distribution_free.
pub struct DistributionHandle(pub(crate) Typed);

pub(crate) enum Typed {
    Single(Kept<f32>),
    Double(Kept<f64>),
}

pub(crate) type Shared<F> = Arc<dyn Distribution<F>>;
type ByMethod<F> = Arc<dyn Fn(Method) -> Shared<F> + Send + Sync>;

/// An empty vector with room for `len` values, or a status if memory is short.
pub(crate) fn room<F>(name: &str, len: usize) -> Outcome<Vec<F>> {
    let mut values = Vec::new();
    let short = |_| {
        Status::SimdNormalOutOfMemory
            .because(format!("there is no memory for the {len} values of {name}"))
    };
    values.try_reserve_exact(len).map_err(short)?;
    Ok(values)
}

#[derive(Clone)]
pub(crate) struct Kept<F: 'static> {
    pub(crate) distribution: Shared<F>,
    pub(crate) dimension: usize,
    by_method: Option<ByMethod<F>>,
    /// The same distribution, if it is one of vectors.
    pub(crate) vectors: Option<Arc<MultivariateNormal<F>>>,
    /// It is last, and so outlives the fields that borrow from it.
    each: Option<Each<F>>,
}

impl<F: Real> Kept<F> {
    pub(crate) fn new(distribution: impl Distribution<F> + 'static, dimension: usize) -> Self {
        Self {
            distribution: Arc::new(distribution),
            dimension,
            by_method: None,
            vectors: None,
            each: None,
        }
    }

    pub(crate) fn with_methods<D: Distribution<F> + Clone + 'static>(
        first: Arc<D>,
        dimension: usize,
        with_method: fn(D, Method) -> D,
    ) -> Self {
        let distribution = first.clone();
        let by_method: ByMethod<F> =
            Arc::new(move |method| Arc::new(with_method(D::clone(&first), method)));
        Self { distribution, dimension, by_method: Some(by_method), vectors: None, each: None }
    }

    pub(crate) fn of_each(each: Each<F>) -> Self {
        let kept = Self::new(each.distribution, each.distribution.dimension());
        Self { each: Some(each), ..kept }
    }

    pub(crate) fn cycled(&self) -> Outcome<*mut DistributionHandle> {
        match self.each.clone() {
            Some(each) => Self::of_each(each.cycled()).handle(),
            None => self.clone().handle(),
        }
    }

    pub(crate) fn repeat_each(&self, count: usize) -> Outcome<*mut DistributionHandle> {
        let refusal = || {
            let reason =
                format!("count is {count}, but distribution has no parameters for each element");
            Status::SimdNormalBadParameter.because(reason)
        };
        let each = self.each.clone().ok_or_else(refusal)?;
        Self::of_each(each.repeat_each(count)?).handle()
    }

    pub(crate) fn by(&self, method: Method) -> Outcome<*mut DistributionHandle> {
        if let Some(each) = self.each.clone().filter(|each| each.family.has_methods()) {
            return Self::of_each(each.with_method(method)).handle();
        }
        let only_one = || {
            Status::SimdNormalBadParameter.because(format!(
                "method is {method:?}, but distribution is truncated, uniform or exponential, or of the gamma family, and so has no choice"
            ))
        };
        let by_method = self.by_method.as_ref().ok_or_else(only_one)?;
        // `clone` cannot report a want of memory, so its room is tried first.
        drop(std::hint::black_box(room::<F>("a copy of distribution", self.dimension.pow(2))?));
        let distribution = by_method(method);
        Self { distribution, ..self.clone() }.handle()
    }

    pub(crate) fn handle(self) -> Outcome<*mut DistributionHandle> {
        Ok(handle(DistributionHandle(F::wrap(self))))
    }
}

pub(crate) trait Real: Float {
    fn wrap(kept: Kept<Self>) -> Typed;
    fn unwrap(typed: &Typed) -> Option<&Kept<Self>>;
}

impl Real for f32 {
    fn wrap(kept: Kept<Self>) -> Typed {
        Typed::Single(kept)
    }
    fn unwrap(typed: &Typed) -> Option<&Kept<Self>> {
        if let Typed::Single(kept) = typed { Some(kept) } else { None }
    }
}

impl Real for f64 {
    fn wrap(kept: Kept<Self>) -> Typed {
        Typed::Double(kept)
    }
    fn unwrap(typed: &Typed) -> Option<&Kept<Self>> {
        if let Typed::Double(kept) = typed { Some(kept) } else { None }
    }
}

impl DistributionHandle {
    pub(crate) fn dimension(&self) -> usize {
        match &self.0 {
            Typed::Single(kept) => kept.dimension,
            Typed::Double(kept) => kept.dimension,
        }
    }

    /// The distribution, if it is of `F`.
    pub(crate) fn typed<F: Real>(&self) -> Outcome<&Kept<F>> {
        F::unwrap(&self.0).ok_or_else(|| {
            let name = std::any::type_name::<F>();
            Status::SimdNormalWrongType.because(format!(
                "distribution must be made by an _{name} function, but is of the other type"
            ))
        })
    }

    /// The same, as the crate takes it.
    pub(crate) fn of_type<F: Real>(&self) -> Outcome<&dyn Distribution<F>> {
        Ok(&*self.typed()?.distribution)
    }
}
