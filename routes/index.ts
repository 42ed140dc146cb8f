import type { Routes } from '../src/server/build-server.js'
import { fonts, languages, themes } from './catalogues.js'
import { renderDocument, signDocument, thumbnailDocument } from './document-images.js'
import { createDocument, deleteDocument, editDocument, readDocument } from './documents.js'
import { folds } from './folds.js'
import { addFont, deleteFont, getFont } from './fonts.js'
import { layout } from './layout.js'
import { measure } from './measure.js'
import { modelToView } from './model-to-view.js'
import { navigate } from './navigate.js'
import { health, metrics, readiness } from './operations.js'
import { playground } from './playground.js'
import { referencePages } from './reference.js'
import { render } from './render.js'
import { thumbnail } from './thumbnail.js'
import { viewToModel } from './view-to-model.js'

const api = [
  ...[render, thumbnail],
  ...[layout, measure, modelToView, viewToModel, navigate, folds],
  ...[createDocument, readDocument, editDocument, renderDocument, thumbnailDocument, signDocument, deleteDocument],
  ...[addFont, getFont, deleteFont],
  ...[fonts, languages, themes],
  ...[health, readiness, metrics],
]

export const routes: Routes = { api, pages: [referencePages(api), playground] }
