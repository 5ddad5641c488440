"""Every request that an editor makes about a document."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException


async def ask_everything(buffer, offset):
    """The answers by name. A request may be refused with a reason, but must not fail."""
    whole = {"text_document": buffer.identifier}
    place = buffer.range(offset, offset)
    at = {**whole, "position": place.start}
    requests = {
        "hover": types.HoverParams(**at),
        "completion": types.CompletionParams(**at),
        "signature_help": types.SignatureHelpParams(**at),
        "definition": types.DefinitionParams(**at),
        "references": types.ReferenceParams(**at, context=types.ReferenceContext(True)),
        "document_highlight": types.DocumentHighlightParams(**at),
        "prepare_rename": types.PrepareRenameParams(**at),
        "rename": types.RenameParams(**at, new_name="fresh_name"),
        "selection_range": types.SelectionRangeParams(**whole, positions=[place.start]),
        "document_symbol": types.DocumentSymbolParams(**whole),
        "folding_range": types.FoldingRangeParams(**whole),
        "semantic_tokens_full": types.SemanticTokensParams(**whole),
        "inlay_hint": types.InlayHintParams(**whole, range=buffer.range(0, len(buffer.text))),
        "code_lens": types.CodeLensParams(**whole),
        "formatting": types.DocumentFormattingParams(
            **whole, options=types.FormattingOptions(2, True)
        ),
    }
    answers = {}
    for name, params in requests.items():
        try:
            answers[name] = await getattr(buffer.client, f"text_document_{name}_async")(params)
        except JsonRpcException as refusal:
            if refusal.code != types.LSPErrorCodes.RequestFailed.value:
                raise
    return answers
