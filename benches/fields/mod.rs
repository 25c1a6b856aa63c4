//! The fields that every benchmark runs on.

/// Calls `$body::<K>(criterion, name)` for each.
macro_rules! for_each_field {
    ($body:ident, $criterion:expr) => {
        $body::<Qp<P2, U150>>($criterion, "Q2:150");
        $body::<Qp<P7, U20>>($criterion, "Q7:20");
        $body::<Qp<P7, U64>>($criterion, "Q7:64");
        $body::<Qp<P65519, U16>>($criterion, "Q65519:16");
        $body::<Qp<P65519, U150>>($criterion, "Q65519:150");
        $body::<F2t<U64>>($criterion, "F2t:64");
        $body::<Fpt<P7, U32>>($criterion, "F7t:32");
        $body::<Fqt<F9, U16>>($criterion, "F9t:16");
        $body::<Qt<U6, U2048>>($criterion, "Qt:6");
    };
}

pub(crate) use for_each_field;
