const domNode = document.getElementById("api");

// Without validatorUrl: null, Swagger UI sends the spec's address to an outside host.
window.SwaggerUIBundle({ domNode, url: domNode.dataset.spec, validatorUrl: null, docExpansion: "none" });
