//! Which feature answers which request, and what the server says that it can do.

use lsp_server::ErrorCode;
use lsp_types::{
    CodeActionParams, InlayHintParams, ReferenceParams, RenameParams, TextDocumentIdentifier,
    TextDocumentPositionParams, WorkspaceSymbolParams,
};
use serde::Serialize;
use serde_json::{Value, json};

use super::connection::{Failure, parse};
use crate::features::{
    actions, completion, folding, hints, hover, navigation, signature, symbols, tokens,
};
use crate::view::{Snapshot, View};

pub fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "completionProvider": { "triggerCharacters": [":", "\"", "/"] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": { "prepareProvider": true },
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "foldingRangeProvider": true,
        "semanticTokensProvider": { "legend": tokens::legend(), "full": true },
        "documentFormattingProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix", "source.fixAll"] },
        "inlayHintProvider": true,
        "codeLensProvider": {},
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    })
}

type Answer = Result<Value, Failure>;
type Handler = fn(View, Value) -> Answer;

pub fn answer(snapshot: &Snapshot, method: &str, params: Value) -> Answer {
    if method == "workspace/symbol" {
        return result(symbols::search(
            snapshot,
            &parse::<WorkspaceSymbolParams>(params)?.query,
        ));
    }
    let Some(handler) = method.strip_prefix("textDocument/").and_then(handler) else {
        return Err(Failure::new(
            ErrorCode::MethodNotFound,
            format!("kerbo does not support `{method}`"),
        ));
    };
    let document: TextDocumentIdentifier = parse(params["textDocument"].clone())?;
    snapshot
        .view_of(&document.uri)
        .map_or(Ok(Value::Null), |view| handler(view, params))
}

fn handler(method: &str) -> Option<Handler> {
    Some(match method {
        "completion" => |view, params| result(completion::complete(view, offset(view, params)?)),
        "signatureHelp" => {
            |view, params| result(signature::signature_help(view, offset(view, params)?))
        }
        "hover" => |view, params| result(hover::hover(view, offset(view, params)?)),
        "definition" => |view, params| result(navigation::definitions(view, offset(view, params)?)),
        "documentHighlight" => {
            |view, params| result(navigation::highlights(view, offset(view, params)?))
        }
        "prepareRename" => {
            |view, params| result(navigation::prepare_rename(view, offset(view, params)?))
        }
        "references" => |view, params| {
            let params: ReferenceParams = parse(params)?;
            let offset = view.offset(params.text_document_position.position);
            result(navigation::references(
                view,
                offset,
                params.context.include_declaration,
            ))
        },
        "rename" => |view, params| {
            let params: RenameParams = parse(params)?;
            let offset = view.offset(params.text_document_position.position);
            let edit = navigation::rename(view, offset, &params.new_name);
            result(edit.map_err(|reason| Failure::new(ErrorCode::RequestFailed, reason))?)
        },
        "codeAction" => |view, params| {
            result(actions::code_actions(
                view,
                &parse::<CodeActionParams>(params)?,
            ))
        },
        "inlayHint" => |view, params| {
            result(hints::opcode_hints(
                view,
                parse::<InlayHintParams>(params)?.range,
            ))
        },
        "codeLens" => |view, _| result(hints::lenses(view)),
        "documentSymbol" => |view, _| result(symbols::outline(view)),
        "foldingRange" => |view, _| result(folding::folds(view)),
        "semanticTokens/full" => |view, _| result(tokens::semantic_tokens(view)),
        "formatting" => |view, _| result(actions::formatting(view)),
        _ => return None,
    })
}

fn offset(view: View, params: Value) -> Result<u32, Failure> {
    Ok(view.offset(parse::<TextDocumentPositionParams>(params)?.position))
}

fn result(found: impl Serialize) -> Answer {
    serde_json::to_value(found).map_err(|error| Failure::new(ErrorCode::InternalError, error))
}
