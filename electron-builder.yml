appId: org.slipfield.Slipfield
copyright: The Slipfield contributors
artifactName: Slipfield-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
directories:
  buildResources: electron/installer
  output: release
files:
  - bin
  - dist
  - '!dist/**/*.map'
  - docs
  - resources
  - LICENSE
# What the workers and other programs read. Only the page stays inside the archive.
asarUnpack:
  - '{bin,docs,node_modules,resources}/**'
  - dist/*.txt
  - dist/!(renderer|electron)/**
  - package.json
npmRebuild: false
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

# macOS and Windows know a file by its last extension only. There Slipfield offers itself under "Open With" for .json
# and takes nothing over.
mac:
  category: public.app-category.education
  target:
    - target: dmg
      arch: [arm64, x64]
  fileAssociations:
    - { ext: json, name: Slipfield study, role: Editor, rank: Alternate }
    - { ext: fsp, name: Finite-source slip model, role: Viewer }
win:
  target: nsis
  fileAssociations:
    - { ext: fsp, name: Slipfield.SlipModel, description: Finite-source slip model }
nsis:
  include: electron/installer/open-with.nsh
linux:
  category: Science
  maintainer: The Slipfield contributors
  target: AppImage
  fileAssociations:
    - { ext: slipfield.json, description: Slipfield study, mimeType: application/x-slipfield-study }
    - { ext: fsp, description: Finite-source slip model, mimeType: application/x-finite-source }
