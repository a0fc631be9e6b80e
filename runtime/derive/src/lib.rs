//! `#[derive(Trace)]`, which reports every field of a type to the runtime's collector.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Data, DeriveInput, Error, Field, Fields, Result, parse_macro_input, parse_quote};

/// Every field must be `Trace`, unless it is marked `#[trace(unsafe_ignore)]`. That mark is a
/// promise that the field can hold no value of this machine's scripts.
#[doc(hidden)]
#[proc_macro_derive(Trace, attributes(trace))]
pub fn derive_trace(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(parse_macro_input!(input))
        .unwrap_or_else(Error::into_compile_error)
        .into()
}

fn expand(mut input: DeriveInput) -> Result<TokenStream> {
    let mut arms = Vec::new();
    match &input.data {
        Data::Struct(data) => arms.push(match_arm(&quote!(Self), &data.fields)?),
        Data::Enum(data) => {
            for variant in &data.variants {
                let name = &variant.ident;
                arms.push(match_arm(&quote!(Self::#name), &variant.fields)?);
            }
        }
        Data::Union(_) => return Err(Error::new_spanned(&input.ident, "a union cannot be traced")),
    }
    for parameter in input.generics.type_params_mut() {
        parameter
            .bounds
            .push(parse_quote!(::kerbo_runtime::vm::heap::Trace));
    }
    let name = &input.ident;
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        unsafe impl #parameters ::kerbo_runtime::vm::heap::Trace for #name #arguments #bounds {
            #[inline]
            fn trace(&self, tracer: &mut ::kerbo_runtime::vm::heap::Tracer) {
                match self {
                    #(#arms)*
                }
            }
        }
    })
}

/// The arm that traces the fields of a struct, or of one variant.
fn match_arm(path: &TokenStream, fields: &Fields) -> Result<TokenStream> {
    let mut members = Vec::new();
    let mut bindings = Vec::new();
    for (field, member) in fields.iter().zip(fields.members()) {
        if !is_ignored(field)? {
            bindings.push(format_ident!("field_{}", members.len()));
            members.push(member);
        }
    }
    Ok(quote! {
        #path { #(#members: #bindings,)* .. } => {
            #(::kerbo_runtime::vm::heap::Trace::trace(#bindings, tracer);)*
        }
    })
}

fn is_ignored(field: &Field) -> Result<bool> {
    let mut attributes = field.attrs.iter();
    let Some(attribute) = attributes.find(|attribute| attribute.path().is_ident("trace")) else {
        return Ok(false);
    };
    if attribute.parse_args::<syn::Ident>()? != "unsafe_ignore" {
        return Err(Error::new_spanned(
            attribute,
            "expected `#[trace(unsafe_ignore)]`",
        ));
    }
    Ok(true)
}
