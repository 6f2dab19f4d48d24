import { createRoot } from "react-dom/client";
import { App } from "./App.js";
import "./layout.css";
import "./controls.css";
import "./answers.css";

createRoot(document.getElementById("root") as HTMLElement).render(<App />);
