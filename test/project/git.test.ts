import { rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { base, DCL, doubleCheck, empty, fixed, Sandbox, SUB } from './support.js';

describe('--staged', () => {
  const staged = { staged: true };

  it('lints what the index holds, not the work tree', async () => {
    const box = new Sandbox({ 'Old.java': doubleCheck(), 'Removed.java': '' }).commit().git('rm', 'Removed.java');
    box.write({ 'a b/Bäd.java': doubleCheck(), 'Good.java': fixed(doubleCheck()), 'gone/Gone.java': doubleCheck() });
    box.git('add', '.');
    box.write({ 'a b/Bäd.java': fixed(doubleCheck()), 'Good.java': doubleCheck(), 'Untracked.java': doubleCheck() });
    rmSync(box.path('gone'), { recursive: true });
    expect(await box.lint(['.'], staged)).toEqual([`a b/Bäd.java:4 ${DCL}`, `gone/Gone.java:4 ${DCL}`]);
    expect(await box.files([], { ...staged, cwd: box.path('a b') })).toHaveLength(3);
    expect(await box.files(['a b'], staged)).toEqual(['a b/Bäd.java']);
    expect(await box.files(['.'], { ...staged, exclude: ['gone', 'a b'] })).toEqual(['Good.java']);
  });

  it('looks types up in the index too', async () => {
    const box = new Sandbox({ 'lib/Base.java': base() }).commit().write({ 'app/Sub.java': SUB }).git('add', '.');
    box.write({ 'lib/Base.java': base('volatile') });
    expect(await box.lint(['.'], staged)).toEqual([`app/Sub.java:5 ${DCL}`]);
    rmSync(box.path('lib'), { recursive: true });
    expect(await box.lint(['.'], staged)).toEqual([`app/Sub.java:5 ${DCL}`]);
  });

  it('does not see untracked files, and works before the first commit', async () => {
    const box = new Sandbox({ 'lib/Base.java': base(), 'app/Sub.java': SUB }).git('init').git('add', 'app');
    expect(await box.files(['.'], staged)).toEqual(['app/Sub.java']);
    expect(await box.lint(['.'], staged)).toEqual([]);
  });

  it('needs a repository, and refuses to fix', async () => {
    await expect(new Sandbox().lint(['.'], staged)).rejects.toThrow('--staged needs a git repository');
    await expect(new Sandbox().lint(['.'], { ...staged, fix: true })).rejects.toThrow('--fix cannot be used');
  });
});

describe('--changed-since', () => {
  it("lints this branch's changes, committed or not, and none of the other's", async () => {
    const box = new Sandbox(empty('Same.java', 'Theirs.java', 'Edited.java', 'Deleted.java')).commit();
    box.git('checkout', '-b', 'trunk').write({ 'Theirs.java': '// theirs' }).commit();
    box.git('checkout', '-b', 'topic', 'HEAD~').write({ 'Committed.java': '' }).commit().git('rm', 'Deleted.java');
    box.write({ 'Edited.java': '// edited', 'New.java': '', 'Ignored.java': '', '.gitignore': 'Ignored.java' });
    expect(await box.files(['.'], { changedSince: 'trunk' })).toEqual(['Committed.java', 'Edited.java', 'New.java']);
  });

  it.each(['nowhere', '--output=stolen'])('refuses the ref %s', async (changedSince) => {
    const box = new Sandbox(empty('A.java')).commit();
    await expect(box.lint(['.'], { changedSince })).rejects.toThrow(`git knows no commit "${changedSince}"`);
  });
});
