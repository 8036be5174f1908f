const holder = document.getElementById("api-docs");
const darkMode = matchMedia("(prefers-color-scheme: dark)");
const followTheme = () => document.documentElement.classList.toggle("dark-mode", darkMode.matches);

darkMode.addEventListener("change", followTheme);
followTheme();
SwaggerUIBundle({
  domNode: holder,
  url: holder.dataset.schema,
  validatorUrl: null,
  defaultModelsExpandDepth: -1,
  // What needs no account comes first.
  tagsSorter: (one, other) => (other === "materials") - (one === "materials"),
});

// Swagger UI leaves its menus without a name, and its examples out of the keyboard's reach.
new MutationObserver(() => {
  for (const menu of holder.querySelectorAll("select:not([aria-label])")) {
    menu.ariaLabel = menu.closest("tr")?.cells[0].innerText.split("\n")[0] ?? "Choice";
  }
  for (const example of holder.querySelectorAll("pre")) example.tabIndex = 0;
}).observe(holder, { childList: true, subtree: true });
